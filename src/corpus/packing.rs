//! Reads and writes gzip and zstd.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use flate2::bufread::GzDecoder;
use flate2::write::GzEncoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

const FRAME_BYTES: usize = 1 << 20;

/// The input itself, unless its first bytes say that it is packed.
pub fn unpacked<'a>(mut input: impl BufRead + Send + 'a) -> io::Result<Box<dyn BufRead + Send + 'a>> {
    Ok(match input.fill_buf()? {
        [0x1F, 0x8B, ..] => Box::new(BufReader::new(GzipReader(Some(GzDecoder::new(input))))),
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
            Box::new(BufReader::new(ZstdReader { input, decoder: FrameDecoder::new(), is_in_frame: false }))
        }
        _ => Box::new(input),
    })
}

/// Runs `write` on a stream that is packed as the name of its file says.
pub fn packed<E>(
    path: &Path,
    file: &mut (dyn Write + Send),
    write: impl FnOnce(&mut (dyn Write + Send)) -> Result<(), E>,
) -> Result<io::Result<()>, E> {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("gz") => {
            let mut packer = GzEncoder::new(file, flate2::Compression::fast());
            write(&mut packer)?;
            Ok(packer.finish().map(drop))
        }
        Some("zst") => {
            let mut packer = ZstdWriter { file, waiting: Vec::new() };
            write(&mut packer)?;
            Ok(packer.write_frame())
        }
        _ => write(file).map(Ok),
    }
}

/// Reads any number of members, and passes over the zeros with which tapes and some stores pad them.
struct GzipReader<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for GzipReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let goes_on = skip_zeros(member.get_mut())?;
            self.0 = self.0.take().filter(|_| goes_on).map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Returns whether anything comes after them.
fn skip_zeros(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let waiting = input.fill_buf()?;
        match waiting.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!waiting.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}

/// Reads any number of frames, as parallel packers write them.
struct ZstdReader<R> {
    input: R,
    decoder: FrameDecoder,
    is_in_frame: bool,
}

fn damaged(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("it is damaged or truncated zstd: {cause}"))
}

impl<R: BufRead> Read for ZstdReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if self.is_in_frame && self.decoder.can_collect() > 0 {
                return self.decoder.read(buffer);
            } else if self.is_in_frame && !self.decoder.is_finished() {
                self.decoder.decode_blocks(&mut self.input, BlockDecodingStrategy::UptoBlocks(1)).map_err(damaged)?;
            } else if self.is_in_frame {
                self.is_in_frame = false;
                if self
                    .decoder
                    .get_checksum_from_data()
                    .is_some_and(|sum| Some(sum) != self.decoder.get_calculated_checksum())
                {
                    return Err(damaged("its checksum is wrong"));
                }
            } else if self.input.fill_buf()?.is_empty() {
                return Ok(0);
            } else {
                self.begin_frame()?;
            }
        }
    }
}

impl<R: BufRead> ZstdReader<R> {
    fn begin_frame(&mut self) -> io::Result<()> {
        match self.decoder.reset(&mut self.input) {
            Ok(()) => self.is_in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                io::copy(&mut self.input.by_ref().take(length.into()), &mut io::sink())?;
            }
            Err(cause) => return Err(damaged(cause)),
        }
        Ok(())
    }
}

struct ZstdWriter<'a> {
    file: &'a mut (dyn Write + Send),
    waiting: Vec<u8>,
}

impl ZstdWriter<'_> {
    fn write_frame(&mut self) -> io::Result<()> {
        self.file.write_all(&compress_to_vec(&std::mem::take(&mut self.waiting)[..], CompressionLevel::Fastest))
    }
}

impl Write for ZstdWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.waiting.len() >= FRAME_BYTES {
            self.write_frame()?;
        }
        self.waiting.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
