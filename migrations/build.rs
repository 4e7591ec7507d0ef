fn main() {
    // The macro cannot tell Cargo about a new folder.
    println!("cargo::rerun-if-changed=sqlite");
    println!("cargo::rerun-if-changed=postgres");
}
