//! Copies short strings without a call or a branch on their length, which no predictor could guess: it copies a whole
//! block, and then takes back what was too much.

use wide::{CmpGt, CmpLt, i8x16};

/// Writes the first `length` bytes of `onward`.
#[inline(always)]
pub fn push_start<const BLOCK: usize>(onward: &[u8], length: usize, output: &mut Vec<u8>) {
    match onward.first_chunk::<BLOCK>() {
        Some(block) if length <= BLOCK => {
            let end = output.len() + length;
            output.extend_from_slice(block);
            output.truncate(end);
        }
        _ => push_slowly(&onward[..length], output),
    }
}

#[inline(never)]
fn push_slowly(bytes: &[u8], output: &mut Vec<u8>) {
    output.extend_from_slice(bytes);
}

#[inline(always)]
pub fn push_word((onward, length): (&[u8], usize), output: &mut Vec<u8>) {
    push_start::<16>(onward, length, output);
}

#[inline(always)]
pub fn push_if(is_wanted: bool, byte: u8, output: &mut Vec<u8>) {
    push_start::<1>(&[byte], is_wanted.into(), output);
}

#[inline(always)]
pub fn push_number(number: usize, output: &mut Vec<u8>) {
    if number >= 100 {
        return output.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    }
    let digits = [b'0' + (number / 10) as u8, b'0' + (number % 10) as u8, 0];
    let skipped = usize::from(number < 10);
    push_start::<2>(&digits[skipped..], 2 - skipped, output);
}

/// Puts `output` from `start` on into lower case, if that is short and has only visible characters of ASCII.
#[inline(always)]
pub fn lower_plain_end(output: &mut Vec<u8>, start: usize) -> bool {
    const BLOCK: usize = 16;
    let end = output.len();
    output.extend_from_slice(&[b'a'; BLOCK]);
    let block: &mut [u8; BLOCK] = output[start..].first_chunk_mut().expect("a block has just been added");
    let bytes: i8x16 = bytemuck::cast(*block);
    let capitals = bytes.cmp_gt(i8x16::splat(b'A' as i8 - 1)) & bytes.cmp_lt(i8x16::splat(b'Z' as i8 + 1));
    *block = bytemuck::cast(bytes | (capitals & i8x16::splat(0x20)));
    output.truncate(end);
    (end - start <= BLOCK) & bytes.cmp_gt(i8x16::splat(b' ' as i8)).all()
}
