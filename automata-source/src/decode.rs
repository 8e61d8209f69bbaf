//! Text files as people save them.

const SAVE: &str = "save it as UTF-8";

/// Decodes UTF-8, or UTF-16 with a byte-order mark. The error names the cause.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(format!("it is UTF-32: {SAVE}")),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0, ..] | [_, 0, ..] => Err(format!("it looks like UTF-16 or UTF-32 without a byte-order mark: {SAVE}")),
        _ => str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
            let (good, bad) = bytes.split_at(error.valid_up_to());
            let line = good.iter().filter(|&&byte| byte == b'\n').count() + 1;
            format!("line {line} has the byte 0x{:02X}, which is not UTF-8; the file may be in a code page such as Windows-1252: {SAVE}", bad[0])
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, rest) = bytes.as_chunks();
    let text =
        char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).collect::<Result<String, _>>();
    text.ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| format!("it starts like UTF-16, but is not valid UTF-16: {SAVE}"))
}
