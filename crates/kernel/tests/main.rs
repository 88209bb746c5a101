//! The tests are one program, so that what they share is compiled and linked once.

mod kernels;
mod lists;
