//! A Temporal server that is not Placet's child.

use std::path::Path;
use std::process::Command;

use super::TEMPORAL;

pub fn temporal_server(folder: &Path, port: u16) -> Command {
    let settings = "server start-dev --headless --ip 127.0.0.1 --log-level error --db-filename engine.db \
        --sqlite-pragma journal_mode=WAL --sqlite-pragma synchronous=NORMAL \
        --dynamic-config-value history.transferProcessorMaxPollRPS=1000 \
        --dynamic-config-value matching.numTaskqueueReadPartitions=1 \
        --dynamic-config-value matching.numTaskqueueWritePartitions=1";
    let mut command = Command::new(&*TEMPORAL);
    command.args(settings.split_whitespace()).args(["--port", &port.to_string()]).current_dir(folder);
    command
}

pub fn delete_engine_state(folder: &Path) {
    for file in ["engine.db", "engine.db-wal", "engine.db-shm"] {
        let _ = std::fs::remove_file(folder.join(file));
    }
}
