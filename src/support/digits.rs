//! Whole numbers as text, for the formats that have millions of them. The formatting machinery is several times slower.

#[inline]
pub fn push_number(number: u32, text: &mut String) {
    let mut digits = [0; 10];
    let mut start = digits.len();
    let mut rest = number;
    while rest > 0 || start == digits.len() {
        start -= 1;
        digits[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    digits[start..].iter().for_each(|&digit| text.push(char::from(digit & 0x7F)));
}

/// Fills `numbers` with those of a line, which has spaces between them. `None` if it has anything else.
#[inline]
pub fn numbers_in(line: &str, numbers: &mut Vec<i64>) -> Option<()> {
    numbers.clear();
    for word in line.as_bytes().split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()) {
        let (sign, digits) = word.strip_prefix(b"-").map_or((1, word), |digits| (-1, digits));
        if !(1..=18).contains(&digits.len()) || !digits.iter().all(u8::is_ascii_digit) {
            return None;
        }
        numbers.push(sign * digits.iter().fold(0, |number, digit| 10 * number + i64::from(digit - b'0')));
    }
    Some(())
}
