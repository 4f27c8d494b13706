//! Running text and batches of words.

pub mod answer_format;
pub mod batch;
pub mod escape;
pub mod memo;
pub mod reading;
pub mod word_job;
