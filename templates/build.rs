fn main() {
    // The macro that embeds these folders cannot tell Cargo to watch them.
    for folder in ["locales", "mails", "pages", "partials"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
