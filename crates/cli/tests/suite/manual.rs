//! The manual shows what the program does.

use std::path::Path;

use crate::common::{json, ok, run_with};
use crate::keeps::keeps;
use arcangle::{Limit, Limits};

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name)).unwrap()
}

fn blocks<'a>(text: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    text.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

#[test]
fn each_command_prints_what_is_shown() {
    let text = page("README.md") + &page("docs/usage.md");
    let examples: Vec<&str> =
        blocks(&text, "console\n").flat_map(|block| block.split("$ arcangle ").skip(1)).collect();
    assert!(examples.len() >= 7);
    for example in examples {
        let (command, shown) = example.split_once('\n').unwrap();
        let words = shell_words::split(command).unwrap();
        assert_eq!(
            ok(&words.iter().map(String::as_str).collect::<Vec<_>>()).trim_end(),
            shown.trim_end(),
            "{command}"
        );
    }
}

#[test]
fn the_figures_are_the_current_plots() {
    let readme = page("README.md");
    let command = readme.lines().find_map(|line| line.strip_suffix(" -o closed.svg")).unwrap();
    let words = shell_words::split(command).unwrap();
    let args: Vec<&str> = words[1..].iter().map(String::as_str).collect();
    assert!(ok(&args) == page("docs/closed.svg"), "run: {command} -o docs/closed.svg");
    assert!(
        ok(&["plot", "(t, t^3)"]) == page("docs/figure.svg"),
        "run: arcangle plot \"(t, t^3)\" -o docs/figure.svg"
    );
}

#[test]
fn the_sample_inputs_are_read() {
    let (input, usage) = (page("docs/input.md"), page("docs/usage.md"));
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
    assert_eq!(run_with(&["verify", "-"], blocks(&usage, "json").next().unwrap()).status, 0);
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
