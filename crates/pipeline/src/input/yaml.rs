//! From YAML text to nodes, with anchors and merge keys resolved. The parser stays in this file.

use std::collections::{HashMap, HashSet};

use saphyr_parser::{Event, Parser, ScalarStyle, StrInput};

use super::node::{Content, Entry, Node};
use super::{Problem, limits};

pub(super) fn parse(text: &str) -> Result<Node, Problem> {
    // Text copied from a web page has no-break spaces.
    let text = &text.replace('\u{a0}', " ");
    check_characters(text)?;
    let mut builder = Builder {
        parser: Parser::new_from_str(text),
        anchors: HashMap::new(),
        size: Size::default(),
    };
    let mut root = None;
    loop {
        match builder.next()? {
            (Event::StreamEnd, _) => {
                return root.ok_or_else(|| Problem::new("the file is empty").on_line(1));
            }
            (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
            (event, line) => match builder.node(event, line, 0)? {
                Node { content: Content::Empty, .. } => {}
                _ if root.is_some() => {
                    return Err(Problem::new("a file holds one document only").on_line(line));
                }
                node => root = Some(node),
            },
        }
    }
}

fn check_characters(text: &str) -> Result<(), Problem> {
    for (line, number) in text.lines().zip(1..) {
        let content = line.trim_start();
        let indentation = if content.is_empty() || content.starts_with('#') {
            ""
        } else {
            &line[..line.len() - content.len()]
        };
        let cause = if indentation.contains('\t') {
            "this line is indented with a tab; YAML needs spaces"
        } else if indentation.chars().any(|c| c != ' ') {
            "this line is indented with a special space; YAML needs plain spaces"
        } else if line.contains('\0') {
            "this is not a text file: it holds a zero byte"
        } else {
            continue;
        };
        return Err(Problem::new(cause).on_line(number));
    }
    Ok(())
}

/// The size of a tree with its aliases expanded.
#[derive(Clone, Copy, Default)]
struct Size {
    nodes: usize,
    text: usize,
}

struct Builder<'t> {
    parser: Parser<'t, StrInput<'t>>,
    anchors: HashMap<usize, (Node, Size)>,
    size: Size,
}

impl<'t> Builder<'t> {
    fn next(&mut self) -> Result<(Event<'t>, usize), Problem> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => Ok((event, span.start.line())),
            Some(Err(error)) => Err(Problem::new(format!("not valid YAML: {}", error.info()))
                .on_line(error.marker().line())),
            None => Err(Problem::new("the file ends too early")),
        }
    }

    fn grow(&mut self, by: Size, line: usize) -> Result<(), Problem> {
        self.size = Size { nodes: self.size.nodes + by.nodes, text: self.size.text + by.text };
        if self.size.nodes > limits::NODES || self.size.text > limits::EXPANDED_TEXT {
            let (nodes, text) = (limits::NODES, limits::EXPANDED_TEXT >> 20);
            let cause = format!(
                "with its aliases expanded, the file passes the limit of {nodes} values or {text} MiB"
            );
            return Err(Problem::new(cause).on_line(line));
        }
        Ok(())
    }

    fn node(&mut self, event: Event<'t>, line: usize, depth: usize) -> Result<Node, Problem> {
        let fail = |cause: &str| Problem::new(cause).on_line(line);
        let too_deep = || fail(&format!("nested deeper than the limit of {}", limits::DEPTH));
        if depth > limits::DEPTH {
            return Err(too_deep());
        }
        let before = self.size;
        let text = if let Event::Scalar(text, ..) = &event { text.len() } else { 0 };
        self.grow(Size { nodes: 1, text }, line)?;
        let (content, anchor) = match event {
            Event::Scalar(text, ..) if text.contains('\u{fffd}') => {
                return Err(fail("this line is not valid UTF-8; save the file as UTF-8"));
            }
            Event::Scalar(text, ScalarStyle::Plain, anchor, _)
                if matches!(&*text, "" | "~" | "null") =>
            {
                (Content::Empty, anchor)
            }
            Event::Scalar(text, _, anchor, _) => (Content::Text(text.trim().into()), anchor),
            Event::SequenceStart(anchor, _) => (Content::List(self.items(depth)?), anchor),
            Event::MappingStart(anchor, _) => (Content::Map(self.entries(depth)?), anchor),
            Event::Alias(anchor) => {
                let (node, size) = self
                    .anchors
                    .get(&anchor)
                    .cloned()
                    .ok_or_else(|| fail("an alias cannot hold itself"))?;
                self.grow(size, line)?;
                return if depth + height(&node) > limits::DEPTH {
                    Err(too_deep())
                } else {
                    Ok(node)
                };
            }
            _ => return Err(fail("not valid YAML")),
        };
        let node = Node { line, content };
        if anchor != 0 {
            let size =
                Size { nodes: self.size.nodes - before.nodes, text: self.size.text - before.text };
            self.anchors.insert(anchor, (node.clone(), size));
        }
        Ok(node)
    }

    fn items(&mut self, depth: usize) -> Result<Vec<Node>, Problem> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, _) => return Ok(items),
                (event, line) => items.push(self.node(event, line, depth + 1)?),
            }
        }
    }

    fn entries(&mut self, depth: usize) -> Result<Vec<Entry>, Problem> {
        let (mut entries, mut merged, mut first_lines) = (Vec::new(), Vec::new(), HashMap::new());
        loop {
            let (key, line) = match self.next()? {
                (Event::MappingEnd, _) => break,
                (event, line) => (self.node(event, line, depth + 1)?.text()?.to_owned(), line),
            };
            let (event, value_line) = self.next()?;
            let mut value = self.node(event, value_line, depth + 1)?;
            if let Content::Empty = value.content {
                value.line = line;
            }
            if let Some(first) = first_lines.insert(key.clone(), line) {
                return Err(Problem::new(format!(
                    "the key `{key}` is repeated; it is first on line {first}"
                ))
                .on_line(line));
            }
            if key == "<<" {
                for source in value.items() {
                    merged.extend_from_slice(source.entries()?);
                }
            } else {
                entries.push(Entry { key, line, value });
            }
        }
        // A map's own keys win over merged ones, and earlier sources over later.
        let mut taken: HashSet<String> = first_lines.into_keys().collect();
        entries.extend(merged.into_iter().filter(|entry| taken.insert(entry.key.clone())));
        Ok(entries)
    }
}

fn height(node: &Node) -> usize {
    match &node.content {
        Content::List(items) => 1 + items.iter().map(height).max().unwrap_or(0),
        Content::Map(entries) => {
            1 + entries.iter().map(|entry| height(&entry.value)).max().unwrap_or(0)
        }
        Content::Empty | Content::Text(_) => 0,
    }
}
