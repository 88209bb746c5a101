//! The tests are one program, so that what they share is compiled and linked once.

mod common {
    pub mod lattice;
}
mod kernels;
mod lattice;
mod lists;
mod workbench;
