//! Options for `sbatch`, from the ways in which people write them in YAML.

/// One option, with its value if it has one.
#[derive(Clone, Debug)]
pub(crate) struct SbatchOption {
    flag: String,
    /// What joins the flag and the value in one argument. With `None` they are two.
    joint: Option<&'static str>,
    value: Option<String>,
}

impl SbatchOption {
    pub(crate) fn new(name: &str, value: impl ToString) -> Self {
        Self { flag: format!("--{name}"), joint: Some("="), value: Some(value.to_string()) }
    }

    /// Reads the items of a YAML list. An item may hold several options, or a piece of one.
    pub(crate) fn read_all(items: &[String]) -> Result<Vec<Self>, String> {
        let mut options: Vec<Self> = Vec::new();
        for item in items {
            let mut rest = item.trim();
            if !starts_with_flag(rest) {
                let Some(last) = options.last_mut() else {
                    return Err(format!("`{item}` is no option of sbatch: those start with `-`"));
                };
                // YAML cuts `[--mail-type=END,FAIL]` at its comma.
                let Some(start) = &last.value else {
                    last.value = Some(item.clone());
                    continue;
                };
                let whole = format!("{start},{rest}");
                let (value, after) = split_value(&whole);
                last.value = Some(value.into());
                rest = &rest[rest.len().saturating_sub(after.len())..];
            }
            while !rest.is_empty() {
                let (option, after) = Self::split_off(rest);
                options.push(option);
                rest = after;
            }
        }
        Ok(options)
    }

    /// The option with which `text` starts, and the text from the next one on.
    fn split_off(text: &str) -> (Self, &str) {
        let is_long = text.starts_with("--");
        let end = if is_long {
            text.find(|c: char| c == '=' || c.is_whitespace())
        } else {
            text.char_indices().nth(2).map(|(index, _)| index)
        };
        let (flag, rest) = text.split_at(end.unwrap_or(text.len()));
        let (joint, rest) = match rest.strip_prefix('=') {
            Some(rest) if is_long => (Some("="), rest),
            _ if rest.is_empty() || rest.starts_with(char::is_whitespace) => {
                (None, rest.trim_start())
            }
            _ => (Some(""), rest),
        };
        if joint.is_none() && (rest.is_empty() || starts_with_flag(rest)) {
            return (Self { flag: flag.into(), joint, value: None }, rest);
        }
        let (value, rest) = split_value(rest);
        (Self { flag: flag.into(), joint, value: Some(value.into()) }, rest)
    }

    /// What it sets. Options that `sbatch` refuses side by side set the same thing.
    pub(crate) fn subject(&self) -> &str {
        match self.flag.as_str() {
            "-c" | "--cpus-per-task" | "--cpus-per-gpu" => "cpus",
            "--mem-per-cpu" | "--mem-per-gpu" => "mem",
            "-M" | "--cluster" => "clusters",
            "-A" => "account",
            "-a" => "array",
            "-C" => "constraint",
            "-d" => "dependency",
            "-G" => "gpus",
            "-J" => "job-name",
            "-p" => "partition",
            "-q" => "qos",
            "-t" => "time",
            "-W" => "wait",
            flag => flag.trim_start_matches('-'),
        }
    }

    pub(crate) fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    pub(crate) fn arguments(&self) -> Vec<String> {
        match (self.joint, &self.value) {
            (Some(joint), Some(value)) => vec![format!("{}{joint}{value}", self.flag)],
            (_, value) => [&self.flag].into_iter().chain(value).cloned().collect(),
        }
    }
}

fn starts_with_flag(text: &str) -> bool {
    text.starts_with('-') && text.trim_start_matches('-').starts_with(char::is_alphabetic)
}

/// A value runs up to the next option. Quotes around all of it go, and all others are its text.
fn split_value(text: &str) -> (&str, &str) {
    let ends_here = |rest: &str| {
        rest.is_empty() || rest.starts_with(char::is_whitespace) && starts_with_flag(rest.trim())
    };
    let quoted = ['"', '\''].into_iter().find_map(|quote| {
        text.strip_prefix(quote)?.split_once(quote).filter(|(_, rest)| ends_here(rest))
    });
    let (value, rest) = quoted.unwrap_or_else(|| {
        let end = text.char_indices().find(|&(index, _)| ends_here(&text[index..]));
        text.split_at(end.map_or(text.len(), |(index, _)| index))
    });
    (value, rest.trim_start())
}

#[cfg(test)]
mod tests {
    use super::SbatchOption;

    #[test]
    fn each_way_to_write_an_option_gives_the_arguments_that_were_meant() {
        let cases: [(&[&str], &[&str]); 12] = [
            (&["--mail-type=END", "FAIL", "--hold"], &["--mail-type=END,FAIL", "--hold"]),
            (&["--mail-type=END", "FAIL --hold"], &["--mail-type=END,FAIL", "--hold"]),
            (&["-x", "n1", "n2"], &["-x", "n1,n2"]),
            (&["--qos high", "-C a100"], &["--qos", "high", "-C", "a100"]),
            (&["--hold  --gres=gpu:1 -Mfar"], &["--hold", "--gres=gpu:1", "-Mfar"]),
            (&["--comment=two  words - β"], &["--comment=two  words - β"]),
            (&["--comment", "'two' --words"], &["--comment", "'two' --words"]),
            (&["--comment=\"a --b\" -C 'x|y'"], &["--comment=a --b", "-C", "x|y"]),
            (&["--comment=\"a", "b\""], &["--comment=a,b"]),
            (&["--comment=it's $(x) \"y\""], &["--comment=it's $(x) \"y\""]),
            (&["--nice", "-5"], &["--nice", "-5"]),
            (&["--export=", "-vv"], &["--export=", "-vv"]),
        ];
        for (items, meant) in cases {
            let items: Vec<String> = items.iter().map(|&item| item.into()).collect();
            let options = SbatchOption::read_all(&items).unwrap();
            assert_eq!(options.iter().flat_map(SbatchOption::arguments).collect::<Vec<_>>(), meant);
        }
    }
}
