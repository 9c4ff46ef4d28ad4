//! Tables of words as Markdown and as LaTeX, in which users' text stays text.

pub(crate) fn markdown(caption: &str, header: &[String], rows: &[Vec<String>]) -> String {
    let escaped = |text: &str| -> String {
        text.chars()
            .flat_map(|c| r"\`*_[]<>|#&~$!".contains(c).then_some('\\').into_iter().chain([c]))
            .collect()
    };
    let line = |cells: &[String]| {
        format!("| {} |\n", cells.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" | "))
    };
    let body: String = rows.iter().map(|row| line(row)).collect();
    format!("{}\n\n{}{}|\n{body}", escaped(caption), line(header), "|---".repeat(header.len()))
}

/// The `commands` stand before the body of the table.
pub(crate) fn latex(
    caption: &str,
    commands: &str,
    header: &[String],
    rows: &[Vec<String>],
) -> String {
    let line = |cells: &[String]| {
        cells.iter().map(|cell| latex_text(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let body: String = rows
        .iter()
        .map(|row| format!("{}{}", if row[0].is_empty() { "" } else { "\\hline\n" }, line(row)))
        .collect();
    let (caption, columns, header) =
        (latex_text(caption), "r".repeat(header.len() - 3), line(header));
    format!(
        "\\begin{{table}}\n\\centering\n\\caption{{{caption}}}\n{commands}\\begin{{tabular}}{{lrl{columns}}}\n\\hline\n{header}{body}\\hline\n\\end{{tabular}}\n\\end{{table}}\n"
    )
}

/// Text that needs no package, and in which nothing is a command.
fn latex_text(text: &str) -> String {
    let plain = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '<' | '>' | '|' => format!("${c}$"),
        '₀'..='₉' => format!("$_{}$", c as u32 - '₀' as u32),
        _ => c.into(),
    };
    const SYMBOLS: [(&str, &str); 14] = [
        ("φ\u{303}", r"\tilde\phi"),
        ("ψ\u{303}", r"\tilde\psi"),
        ("φ", r"\phi"),
        ("ψ", r"\psi"),
        ("β", r"\beta"),
        ("τ", r"\tau"),
        ("δ", r"\delta"),
        ("χ", r"\chi"),
        ("Γ", r"\Gamma"),
        ("ℰ", r"\mathcal{E}"),
        ("±", r"\pm"),
        ("×", r"\times"),
        ("†", r"\dagger"),
        ("−", "-"),
    ];
    SYMBOLS.iter().fold(text.chars().map(plain).collect(), |text: String, (symbol, command)| {
        text.replace(symbol, &format!("${command}$"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn users_text_is_no_markup() {
        assert_eq!(
            latex_text(r"\input{x} 5% φ̃₃"),
            r"\textbackslash{}input\{x\} 5\% $\tilde\phi$$_3$"
        );
        assert!(
            markdown("<b>*x*", &["|m|".into()], &[]).starts_with("\\<b\\>\\*x\\*\n\n| \\|m\\| |")
        );
    }
}
