//! Addresses in which no part of a user's text is read as a scheme, host, query or markup.

fn encode(text: &str, mark: char, plain: &[u8]) -> String {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || plain.contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("{mark}{byte:02X}")
        }
    };
    text.bytes().map(encode).collect()
}

pub(super) fn relative(path: &str) -> String {
    encode(path.trim_start_matches('/'), '%', b"/-_.~")
}

pub(super) fn fragment(id: &str) -> String {
    encode(id, '_', b"-.")
}

/// The image itself, so that the page needs no other file.
pub(super) fn of_svg(svg: &str) -> String {
    format!("data:image/svg+xml,{}", encode(svg, '%', b" /-_.,=:()"))
}
