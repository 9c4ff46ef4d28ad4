//! OpenMM's SimulatedTempering log and a StateDataReporter's, when both went to one stream.

use crate::error::Problem;
use crate::formats::text::Dialect;

fn is_log_header(line: &str) -> bool {
    line.trim_start_matches(['\u{feff}', '#']).starts_with("\"Steps\"") && line.contains("Weight")
}

fn is_state_header(line: &str) -> bool {
    line.trim_start_matches('\u{feff}').starts_with("#\"") && !is_log_header(line)
}

pub(super) fn share_a_log(head: &str) -> bool {
    head.contains("\"Steps\"")
        && head.lines().any(is_log_header)
        && head.lines().any(is_state_header)
}

/// The tempering log's lines and the others, each with blank lines in place of the rest.
pub(super) fn untangle(text: &str) -> Result<[String; 2], Problem> {
    let header = text.lines().find(|line| is_log_header(line)).unwrap_or_default();
    let dialect = Dialect::Delimited(if header.contains('\t') { '\t' } else { ',' });
    let (width, mut tables) = (dialect.fields(header).len(), [String::new(), String::new()]);
    for (line, number) in text.split_inclusive('\n').zip(1..) {
        let like_log = dialect.fields(line).len() == width;
        if like_log && is_state_header(line) {
            let cause = "two reporters write as many fields each; give each its own file";
            return Err(Problem::new(cause).on_line(number));
        }
        tables[usize::from(!like_log)] += line;
        tables[usize::from(like_log)] += "\n";
    }
    Ok(tables)
}
