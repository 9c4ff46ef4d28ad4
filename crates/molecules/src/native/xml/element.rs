//! An XML element whose attributes are read with their line at hand.

use crate::ReadError;

#[derive(Clone, Copy)]
pub(crate) struct XmlElement<'x> {
    pub(crate) node: roxmltree::Node<'x, 'x>,
    /// The number of atoms in the system.
    pub(crate) atoms: usize,
}

impl<'x> XmlElement<'x> {
    pub(crate) fn document(xml: &str) -> Result<roxmltree::Document<'_>, ReadError> {
        roxmltree::Document::parse(xml).map_err(|error| {
            ReadError::new(error.pos().row as usize, format!("not valid XML: {error}"))
        })
    }

    pub(crate) fn error(self, cause: impl Into<String>) -> ReadError {
        let line = self.node.document().text_pos_at(self.node.range().start).row;
        ReadError::new(line as usize, cause)
    }

    /// Says that `what` is there, and who can run it.
    pub(super) fn refusal(self, what: impl std::fmt::Display) -> ReadError {
        self.error(format!("the native engine does not implement {what}; use `engine: openmm`"))
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        let elements = self.node.children().filter(roxmltree::Node::is_element);
        elements.map(move |node| Self { node, ..self })
    }

    /// The elements inside the child called `list`, which must be there.
    pub(crate) fn list(self, list: &str) -> Result<Vec<Self>, ReadError> {
        let found = self.children().find(|child| child.node.has_tag_name(list));
        let found = found.ok_or_else(|| self.error(format!("<{list}> is missing")))?;
        Ok(found.children().collect())
    }

    /// Each force of this System with its type, even one inside another force.
    pub(crate) fn all_forces(self) -> impl Iterator<Item = (Self, &'x str)> {
        let inside = self.node.descendants().skip(1).filter(|node| node.has_tag_name("Force"));
        inside.filter_map(move |node| Some((Self { node, ..self }, node.attribute("type")?)))
    }

    /// What `read` makes of each element of a [`list`](Self::list).
    pub(super) fn each<T>(
        self,
        list: &str,
        read: impl Fn(Self) -> Result<T, ReadError>,
    ) -> Result<Vec<T>, ReadError> {
        self.list(list)?.into_iter().map(read).collect()
    }

    /// What `read` makes of each of the force's `Particles`, of which every atom must have one.
    pub(super) fn particles<T>(
        self,
        read: impl Fn(Self) -> Result<T, ReadError>,
    ) -> Result<Vec<T>, ReadError> {
        let (count, atoms) = (self.list("Particles")?.len(), self.atoms);
        if count != atoms {
            return Err(
                self.error(format!("this force has {count} particles, and the system {atoms}"))
            );
        }
        self.each("Particles", read)
    }

    pub(crate) fn text(self, attribute: &str) -> Result<&'x str, ReadError> {
        self.node
            .attribute(attribute)
            .ok_or_else(|| self.error(format!("the attribute `{attribute}` is missing")))
    }

    pub(crate) fn number(self, attribute: &str) -> Result<f64, ReadError> {
        let text = self.text(attribute)?;
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.error(format!("`{attribute}` is not a finite number: `{text}`")))
    }

    /// A whole number below `bound`.
    pub(crate) fn index(self, attribute: &str, bound: usize) -> Result<usize, ReadError> {
        let index = self.number(attribute)?;
        if index.fract() == 0.0 && (0.0..bound as f64).contains(&index) {
            return Ok(index as usize);
        }
        Err(self.error(format!("`{attribute}` is {index}, not a whole number below {bound}")))
    }

    /// The different atoms `<prefix>1`, `<prefix>2` and so on.
    pub(super) fn atoms<const N: usize>(self, prefix: &str) -> Result<[usize; N], ReadError> {
        let mut atoms = [0; N];
        for place in 0..N {
            atoms[place] = self.index(&format!("{prefix}{}", place + 1), self.atoms)?;
            if atoms[..place].contains(&atoms[place]) {
                return Err(self.error(format!("atom {} is named twice", atoms[place])));
            }
        }
        Ok(atoms)
    }

    /// For a custom force: the attributes, such as `param2`, that hold the parameters of these `names`.
    pub(super) fn parameters<const N: usize>(
        self,
        list: &str,
        names: [&str; N],
    ) -> Result<[String; N], ReadError> {
        let declared = self.list(list)?;
        let place = |name| {
            declared.iter().position(|parameter| parameter.node.attribute("name") == Some(name))
        };
        match names.iter().find(|name| place(name).is_none()) {
            Some(name) => Err(self.error(format!("<{list}> lacks `{name}`"))),
            None => Ok(names.map(|name| format!("param{}", place(name).unwrap_or(0) + 1))),
        }
    }

    /// The numbers that stand for each `#` of `template` in the expression `attribute`, if it is that one.
    pub(super) fn matching<const N: usize>(
        self,
        attribute: &str,
        template: &str,
    ) -> Option<[f64; N]> {
        let squeezed = |text: &str| {
            text.split_whitespace().collect::<String>().trim_end_matches(';').to_owned()
        };
        let (expression, template) =
            (squeezed(self.node.attribute(attribute)?), squeezed(template));
        let mut pieces = template.split('#');
        let (mut rest, mut numbers) = (expression.strip_prefix(pieces.next()?)?, Vec::new());
        for piece in pieces {
            let (number, after) = rest.split_at(rest.find(['*', ';']).unwrap_or(rest.len()));
            numbers.push(number.parse().ok().filter(|number: &f64| number.is_finite())?);
            rest = after.strip_prefix(piece)?;
        }
        numbers.try_into().ok().filter(|_| rest.is_empty())
    }

    /// Whether a custom force's energy is this `expression`.
    pub(super) fn has_energy(self, expression: &str) -> bool {
        self.matching::<0>("energy", expression).is_some()
    }

    /// The side and the values of a custom force's square table.
    pub(super) fn table(self, name: &str) -> Result<(usize, Vec<f64>), ReadError> {
        let function =
            self.list("Functions")?.into_iter().find(|function| function.text("name") == Ok(name));
        let function =
            function.ok_or_else(|| self.error(format!("the table `{name}` is missing")))?;
        let kind = function.text("type")?;
        if kind != "Discrete2DFunction" {
            return Err(function.refusal(kind));
        }
        let values = function.each("Values", |value| value.number("v"))?;
        let size = function.index("xsize", values.len() + 1)?;
        if size * size != values.len() {
            return Err(function.error(format!("the table `{name}` is not square")));
        }
        Ok((size, values))
    }
}
