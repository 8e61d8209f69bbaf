//! The compile errors. `TRYBUILD=overwrite` rewrites the expected ones.

#[test]
#[ignore = "builds other crates"]
fn each_mistake_gives_its_message() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[test]
#[ignore = "the wording is rustc's own, and changes with its version"]
fn type_errors_point_at_their_cause() {
    trybuild::TestCases::new().compile_fail("tests/ui/rustc/*.rs");
}
