//! The page that `run` writes.

use crate::support::Sandbox;

const BARE: &str = "version: 1
stages:
  weights: {kind: weights, model: {kind: double-well}, ladder: {beta: [0.1, 1], rungs: 2}, method: exact}
  my chains: {kind: sample, weights: weights, kernel: mh, steps: 50, iterations: 20000, chains: 16}
  times: {kind: autocorrelation, samples: my chains}";

fn page(sandbox: &Sandbox, file: &str) -> String {
    let answer: serde_json::Value =
        serde_json::from_str(&sandbox.succeed(&["run", file, "--json"]).out).unwrap();
    std::fs::read_to_string(sandbox.path(answer["page"].as_str().unwrap())).unwrap()
}

#[test]
fn a_file_without_figures_gets_plots_and_the_health_of_its_runs() {
    let sandbox = Sandbox::new();
    sandbox.write("bare.yaml", BARE);
    let page = page(&sandbox, "bare.yaml");
    assert_eq!(page.matches("<img src=\"data:").count(), 4);
    assert!(page.contains("round trips") && page.contains("times/tau.parquet"));

    // On two rungs, each move is half a round trip.
    let traffic = sandbox.table("results/quick/bare/my chains/traffic");
    let row = traffic.rows().next().unwrap();
    let moves = row.number("acceptance") * 16.0 * 19_999.0;
    assert!(moves > 1000.0 && (moves - 2.0 * row.number("round_trips")).abs() < 1e-6);
    let visits = sandbox.table("results/quick/bare/my chains/rung_visits");
    assert_eq!(visits.rows().map(|row| row.number("count")).sum::<f64>(), 16.0 * 20_000.0);
}

#[cfg(unix)]
#[test]
fn a_users_text_stays_text_and_the_pages_command_runs() {
    let (sandbox, file) = (Sandbox::new(), "it's <b>$(touch x).yaml");
    let awkward = r#"'<script>alert("x")</script>'"#;
    sandbox.write(
        file,
        format!("{BARE}\n  my plot: {{kind: figure, title: {awkward}, caption: {awkward}, panels: {{draw: {{plot: visits, from: my chains}}}}}}"),
    );
    let page = page(&sandbox, file);
    assert!(!page.contains("<script") && !page.contains("<b>") && page.contains("&lt;script&gt;"));

    let command = page.split("<pre>ladderlift").nth(1).unwrap().split("</pre>").next().unwrap();
    let command = command.replace("&#x27;", "'").replace("&quot;", "\"");
    let command = command.replace("&lt;", "<").replace("&gt;", ">");
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!("\"$0\"{command}"), env!("CARGO_BIN_EXE_ladderlift")]);
    assert!(shell.current_dir(sandbox.path("")).output().unwrap().status.success());
    let [first, again] = ["results/quick", "again"].map(|out| {
        std::fs::read(sandbox.path(&format!("{out}/it's <b>$(touch x)/my plot/figure.svg")))
            .unwrap()
    });
    assert!(first == again && !sandbox.path("x").exists());
}
