//! The table in LaTeX. It needs no package.

use std::io::{self, Write};

use super::row::{Cell, Row, spelled};

/// The rows of one `tabular`. A page can break between two.
const ROWS: usize = 40;

/// TeX reads a line whole, so a longer cell goes on in the next after this many characters.
const LINE_LENGTH: usize = 200;

/// The letters beyond ASCII that LaTeX sets with its default fonts.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĆćČčĎďĚěĞğŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž–—‘’“”";

/// The commands for the Greek letters from α on. Omicron is a plain o.
#[rustfmt::skip]
const GREEK: [&str; 25] = [
    r"\alpha", r"\beta", r"\gamma", r"\delta", r"\varepsilon", r"\zeta", r"\eta", r"\theta", r"\iota",
    r"\kappa", r"\lambda", r"\mu", r"\nu", r"\xi", "o", r"\pi", r"\rho", r"\varsigma", r"\sigma",
    r"\tau", r"\upsilon", r"\varphi", r"\chi", r"\psi", r"\omega",
];

/// One character of running text. One that LaTeX may have no glyph for is given by its code point.
fn escaped(c: char) -> String {
    match c {
        '#' | '$' | '%' | '&' | '_' => format!(r"\{c}"),
        '{' | '}' => format!(r"$\{c}$"),
        '<' | '>' | '|' => format!("${c}$"),
        '^' | '~' => format!(r"\{c}{{}}"),
        // After `\\`, these would start its arguments.
        '[' | '*' => format!("{{{c}}}"),
        '\\' => r"$\backslash$".into(),
        '"' => "''".into(),
        '−' => "$-$".into(),
        '²' => "$^2$".into(),
        '³' => "$^3$".into(),
        'α'..='ω' => format!("${}$", GREEK[c as usize - 'α' as usize]),
        _ if c.is_ascii() || ACCENTED.contains(c) => c.into(),
        _ => format!("(U+{:04X})", u32::from(c)),
    }
}

fn spell(cell: &Cell<'_>) -> String {
    match cell {
        Cell::Math(math) => format!("${}$", math.latex),
        Cell::Words(words) => {
            let characters: Vec<String> = words.chars().map(escaped).collect();
            let lines: Vec<String> = characters.chunks(LINE_LENGTH).map(<[_]>::concat).collect();
            lines.join("%\n{}")
        }
    }
}

pub(super) fn write(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let mut lines = spelled(rows, spell);
    let headings = lines.remove(0);
    for (k, lines) in lines.chunks(ROWS).enumerate() {
        if k > 0 {
            writeln!(out)?;
        }
        writeln!(out, r"\begin{{tabular}}{{{}}}", "l".repeat(headings.len()))?;
        writeln!(out, "\\hline\n{} \\\\\n\\hline", headings.join(" & "))?;
        for cells in lines {
            writeln!(out, r"{} \\", cells.join(" & "))?;
        }
        writeln!(out, "\\hline\n\\end{{tabular}}")?;
    }
    Ok(())
}
