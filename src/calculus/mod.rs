//! The operators of the Xerox calculus and the rule formalisms, built on the basic algorithms.

mod contain;
mod equal_parts;
mod extract;
mod flags;
mod functional;
mod interleave;
mod merge;
mod priority;
mod quotient;
pub mod replace;
mod restrict;
mod substitute;
pub mod two_level;
