//! The manual shows what the program does.

use std::path::Path;

use crate::common::{command, json, ok, run_with};
use crate::keeps::keeps;
use arcangle::{Limit, Limits};

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name)).unwrap()
}

fn blocks<'a>(text: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    text.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

/// Runs a page's commands in order, in a new folder, and returns that folder.
#[track_caller]
fn follow(name: &str, least_commands: usize) -> tempfile::TempDir {
    let text = page(name);
    let folder = tempfile::tempdir().unwrap();
    if let Some(claims) = blocks(&text, "json").next() {
        std::fs::write(folder.path().join("claims.json"), claims).unwrap();
    }
    let examples: Vec<&str> =
        blocks(&text, "console\n").flat_map(|block| block.split("$ arcangle ").skip(1)).collect();
    assert!(examples.len() >= least_commands);
    for example in examples {
        let (line, shown) = example.split_once('\n').unwrap();
        let words = shell_words::split(line).unwrap();
        let output = command(&[]).args(words).current_dir(&folder).output().unwrap();
        let mut printed = String::from_utf8(output.stdout).unwrap();
        if !output.status.success() {
            printed += &format!("[exit {}]", output.status.code().unwrap());
        }
        assert_eq!(printed.trim_end(), shown.trim_end(), "{line}");
    }
    folder
}

#[track_caller]
fn assert_is_current(figure: &str, folder: &Path) {
    let drawn = std::fs::read_to_string(folder.join(figure)).unwrap();
    assert!(drawn == page(&format!("docs/{figure}")), "draw docs/{figure} again, as the page does");
}

#[test]
fn the_readme_shows_what_is_printed_and_drawn() {
    assert_is_current("closed.svg", follow("README.md", 2).path());
    assert!(
        ok(&["plot", "(t, t^3)"]) == page("docs/figure.svg"),
        "run: arcangle plot \"(t, t^3)\" -o docs/figure.svg"
    );
}

#[test]
fn the_tutorial_can_be_followed() {
    let folder = follow("docs/tutorial.md", 7);
    assert_is_current("tutorial.svg", folder.path());
    ok(&["verify", folder.path().join("result.json").to_str().unwrap()]);
}

#[test]
fn the_usage_shows_what_is_printed() {
    follow("docs/usage.md", 5);
    follow("docs/judging.md", 3);
}

#[test]
fn the_published_figures_are_as_printed() {
    follow("docs/published.md", 2);
}

#[test]
fn the_usage_shows_a_true_table() {
    let text = page("docs/usage.md");
    let curves = blocks(&text, "jsonl\n").next().unwrap();
    let table = run_with(&["compare", "-", "--digits", "5", "--format", "markdown"], curves).out;
    assert!(table.lines().count() > 3 && text.contains(&table), "{table}");
}

/// The name by which a link finds a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|c| c.is_alphanumeric() || *c == '-').collect()
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    let mut count = 0;
    for path in pages.chain([root.join("README.md")]) {
        let text = std::fs::read_to_string(&path).unwrap();
        for link in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let found = std::fs::read_to_string(target).is_ok_and(|text| {
                heading.is_empty()
                    || text.lines().any(|line| line.starts_with('#') && anchor(line) == heading)
            });
            assert!(found || link.starts_with("https:"), "{}: {link}", path.display());
            count += 1;
        }
    }
    assert!(count > 50);
}

#[test]
fn each_argument_names_files_that_exist() {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let text = page("docs/guarantees.md");
    assert_eq!(text.matches("\n### ").count(), 3);
    for section in text.split("\n### ").skip(1) {
        let source = crates.join(section.split('`').nth(1).unwrap());
        let lines = section.lines().take_while(|line| !line.starts_with("## "));
        for row in lines.filter(|line| line.starts_with("| `")) {
            let mut folder = source.clone();
            for name in row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2) {
                let path = if name.contains('/') { source.join(name) } else { folder.join(name) };
                assert!(path.exists(), "{}", path.display());
                folder = path.parent().unwrap().into();
            }
        }
    }
}

#[test]
fn the_sample_inputs_are_read() {
    let input = page("docs/input.md");
    let judging = page("docs/judging.md");
    let rows = input
        .lines()
        .skip_while(|line| !line.starts_with("| by hand"))
        .take_while(|line| line.starts_with('|'));
    let formulas: Vec<&str> = rows
        .flat_map(|row| row.split('`').skip(1).step_by(2))
        .filter(|text| text.contains(['^', '*', '²']))
        .collect();
    assert_eq!(formulas.len(), 13);
    formulas
        .iter()
        .for_each(|formula| assert!(json(&["reparam", formula, "--domain=1,2"])["mu"].is_object()));
    assert_eq!(
        run_with(&["reparam", "--file", "-"], blocks(&input, "json").next().unwrap()).status,
        0
    );
    assert_eq!(run_with(&["verify", "-"], blocks(&judging, "json").next().unwrap()).status, 0);
}

#[test]
fn each_limit_is_listed_with_its_default() {
    for &limit in Limit::ALL {
        assert!(
            page("docs/limits.md").contains(&format!(
                "| `{}` | {} |",
                limit.name(),
                Limits::new().get(limit)
            )),
            "{limit:?}"
        );
    }
}

#[test]
fn the_transcript_of_the_first_release_still_holds() {
    let transcript = page("tests/released/transcript.txt");
    assert!(transcript.matches("\n$ ").count() >= 12);
    for step in transcript.split("\n$ ").skip(1) {
        let (command, rest) = step.split_once('\n').unwrap();
        let (shown, status) = rest.rsplit_once("[exit ").unwrap();
        let words = shell_words::split(command).unwrap();
        let (feed, args) =
            words.split_at(words.iter().position(|word| word == "arcangle").unwrap());
        let args: Vec<&str> = args[1..].iter().map(String::as_str).collect();
        let run = run_with(&args, feed.get(1).cloned().unwrap_or_default());
        assert_eq!(format!("{}]", run.status), status.trim_end(), "{command}");
        let Ok(serde_json::Value::Object(mut old)) = serde_json::from_str(shown) else {
            assert_eq!(run.out, shown, "{command}");
            continue;
        };
        old.retain(|key, _| !["notes", "error"].contains(&key.as_str()));
        assert!(
            keeps(&old.into(), &serde_json::from_str(&run.out).unwrap()),
            "{command}: {}",
            run.out
        );
    }
}
