//! Pairs the nodes and the definitions of two outlines, and says what has no partner or differs from it.
//!
//! A node of ours is the partner of one of scalac's if it has the same target and its expression contains scalac's
//! name. Each node has one partner, and inner expressions choose first. So in `f(f(1))`, two overloads that have
//! changed places are found: scalac's outer `f` does not lie in our inner call.
//!
//! What is not written has no name, and each compiler puts it where it likes. An implicit argument or a conversion that
//! is left over is therefore paired by its place in the tree.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use ferritic_frontend::tree::Program;
use ferritic_source::{Located, Sources, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Difference, Failure, Mention, Omission, Role};
use crate::outline::{Definition, Mixin, Need, Node, Outline, Parent, Shape, Target, with_params};
use crate::reading::Reading;
use crate::{from_scalac, from_tree};

/// What a cross-check found. Its lists are in the order of the source.
#[derive(Debug, Default)]
pub struct Comparison {
    pub differences: Vec<Located<Difference>>,
    /// How many references, written or implicit, both compilers resolved to the same definition.
    pub references: usize,
    /// How many definitions were compared for their signatures and for what they override or extend.
    pub definitions: usize,
    /// The references that were not compared, each with its name.
    pub omissions: Vec<Located<(Omission, String)>>,
}

/// Holds the typed tree of the user's files against scalac's reading of them. It recurses as deeply as the tree goes.
pub fn compare(program: &Program, sources: &Sources, reading: &Reading) -> Result<Comparison, Failure> {
    let theirs = from_scalac::outline(reading, program, sources)?;
    let ours = from_tree::outline(program, sources);
    let mut comparer = Comparer {
        sources,
        theirs: &theirs,
        ours: &ours,
        partner_of_theirs: vec![None; theirs.nodes.len()],
        partner_of_ours: vec![None; ours.nodes.len()],
        wider_conversions: FxHashSet::default(),
        found: Comparison::default(),
    };
    comparer.pair_nodes();
    comparer.pair_unwritten_nodes();
    comparer.report_lone_nodes();
    comparer.compare_literals();
    // A wrong reference also changes the types and the roles around it, which would only repeat the error.
    if comparer.found.differences.is_empty() {
        comparer.compare_partners();
    }
    comparer.compare_definitions();
    comparer.compare_mixins();

    let mut found = comparer.found;
    found.differences.sort_by_key(|difference| difference.span);
    found.differences.dedup();
    found.omissions.sort_by_key(|omission| omission.span);
    found.omissions.dedup();
    Ok(found)
}

struct Comparer<'a> {
    sources: &'a Sources,
    theirs: &'a Outline,
    ours: &'a Outline,
    partner_of_theirs: Vec<Option<usize>>,
    partner_of_ours: Vec<Option<usize>>,
    /// Those of scalac's that stand around a block or an `identity`, where ours stand around the result.
    wider_conversions: FxHashSet<usize>,
    found: Comparison,
}

/// The indices of some nodes, by where they start.
struct Starts(BTreeMap<(Span, usize), usize>);

impl Starts {
    fn of<'n>(nodes: impl Iterator<Item = (usize, &'n Node)>) -> Starts {
        Starts(nodes.map(|(index, node)| ((Span { end: node.span.start, ..node.span }, index), index)).collect())
    }

    /// Those that start in a span or at its end, where scalac puts an implicit argument.
    fn within(&self, span: Span) -> impl Iterator<Item = usize> {
        let (first, last) = (Span { end: span.start, ..span }, Span { start: span.end.max(span.start), ..span });
        self.0.range((first, 0)..=(last, usize::MAX)).map(|(_, &index)| index)
    }
}

impl Comparer<'_> {
    fn differ(&mut self, span: Span, difference: Difference) {
        self.found.differences.push(Located::new(span, difference));
    }

    fn mention(&self, target: &Target, name: &str) -> Mention {
        let defined_at = if let Target::User(span) | Target::Missing(span) = target {
            let file = self.sources.file(span.file);
            let (line, column) = file.position(span.start);
            Some((file.name.clone(), line, column))
        } else {
            None
        };
        Mention { name: name.into(), defined_at }
    }

    fn mention_node(&self, node: &Node) -> Mention {
        self.mention(&node.target, &node.name)
    }

    /// The smallest expression chooses first. Among nodes in one place, such as implicit arguments, the last of ours
    /// takes the last of scalac's.
    fn pair_nodes(&mut self) {
        let (theirs, ours) = (self.theirs, self.ours);
        let mut overrides = FxHashSet::default();
        for member in theirs.definitions.iter().filter(|definition| !definition.is_class) {
            for (overridden, _) in &member.inherits {
                overrides.extend([(&member.target, overridden), (overridden, &member.target)]);
            }
        }
        let starts = Starts::of(theirs.nodes.iter().enumerate());
        let mut order: Vec<usize> = (0..ours.nodes.len()).rev().collect();
        order.sort_by_key(|&index| ours.nodes[index].span.end.saturating_sub(ours.nodes[index].span.start));
        for index in order {
            let our = &ours.nodes[index];
            let fits = |&candidate: &usize| {
                let their = &theirs.nodes[candidate];
                let is_same = their.target == our.target
                    || our.is_dispatched && overrides.contains(&(&their.target, &our.target));
                self.partner_of_theirs[candidate].is_none()
                    && is_same
                    && is_same_overload(their, our)
                    && our.span.contains(their.span)
            };
            let candidates = starts.within(our.span).filter(fits);
            let preference = |&candidate: &usize| {
                let Node { target, need, span, .. } = &theirs.nodes[candidate];
                // A `match` may hold another that only scalac has, for a `val` with a pattern.
                let extent = if let Target::Keyword(_) = target { span.end - span.start } else { 0 };
                (*need == Need::Optional, *need != Need::Required, Reverse(extent), Reverse(candidate))
            };
            if let Some(partner) = candidates.min_by_key(preference) {
                self.partner_of_theirs[partner] = Some(index);
                self.partner_of_ours[index] = Some(partner);
            }
        }
    }

    /// A node comes before its operands, so that what a conversion or an implicit needs is paired after it.
    fn pair_unwritten_nodes(&mut self) {
        let (theirs, ours) = (self.theirs, self.ours);
        let mut unpaired: FxHashMap<&Target, Vec<usize>> = FxHashMap::default();
        for (index, their) in theirs.nodes.iter().enumerate().filter(|(at, _)| self.partner_of_theirs[*at].is_none()) {
            unpaired.entry(&their.target).or_default().push(index);
        }
        for (index, our) in ours.nodes.iter().enumerate() {
            if self.partner_of_ours[index].is_some() || our.need != Need::Required {
                continue;
            }
            let candidates = unpaired.get(&our.target).into_iter().flatten().copied();
            let mut candidates = candidates
                .filter(|&at| self.partner_of_theirs[at].is_none() && is_same_overload(&theirs.nodes[at], our));
            let place = self.among_theirs(our.parent);
            let is_in_place = |&at: &usize| {
                let their = &theirs.nodes[at];
                matches!(place, Parent::Operand(..)) && their.parent == place && their.span.start == their.span.end
            };
            let around = candidates.clone().rfind(|&at| is_conversion(ours, index) && ends_in(theirs, at, our.span));
            self.wider_conversions.extend(around);
            let Some(partner) = around.or_else(|| candidates.find(is_in_place)) else { continue };
            self.partner_of_theirs[partner] = Some(index);
            self.partner_of_ours[index] = Some(partner);
        }
    }

    /// The same place as one among our nodes.
    fn among_theirs(&self, parent: Parent) -> Parent {
        let Parent::Operand(node, position) = parent else { return parent };
        self.partner_of_ours[node].map_or(Parent::Moved, |node| Parent::Operand(node, position))
    }

    /// `a(i) += x` has each index twice, and a default argument has the operands that it reads. Any copy may be paired.
    fn have_copies_in_one_place(&self, their: &Node, our: &Node) -> bool {
        let is_copy = |node: &Node, of: &Node| (node.span, &node.target) == (of.span, &of.target);
        let theirs = self.theirs.nodes.iter().filter(|node| is_copy(node, their));
        let places: Vec<Parent> = theirs.map(|copy| self.place_for_scalac(copy)).collect();
        let mut ours = self.ours.nodes.iter().filter(|node| is_copy(node, our));
        ours.any(|copy| places.contains(&self.place_for_ferritic(copy)))
    }

    fn place_for_ferritic(&self, our: &Node) -> Parent {
        self.among_theirs(paired_ancestor(self.ours, &self.partner_of_ours, our.parent))
    }

    /// Where one of scalac's nodes stands. The statements of a block are no part of what is converted.
    fn place_for_scalac(&self, their: &Node) -> Parent {
        let mut place = paired_ancestor(self.theirs, &self.partner_of_theirs, their.parent);
        while let Parent::Operand(node, 1) = place
            && self.wider_conversions.contains(&node)
            && self.partner_of_theirs[node].is_some_and(|our| !self.ours.nodes[our].span.contains(their.span))
        {
            place = paired_ancestor(self.theirs, &self.partner_of_theirs, self.theirs.nodes[node].parent);
        }
        place
    }

    fn report_lone_nodes(&mut self) {
        let lone_theirs = lone_nodes(self.theirs, &self.partner_of_theirs);
        let mut lone_ours = lone_nodes(self.ours, &self.partner_of_ours);
        let is_reference = |node: &Node| !matches!(node.target, Target::Keyword(_) | Target::Literal(_));
        let paired = self.theirs.nodes.iter().zip(&self.partner_of_theirs).filter(|(_, partner)| partner.is_some());
        let references: FxHashSet<_> =
            paired.filter(|(node, _)| is_reference(node)).map(|(node, _)| (node.span, &node.target)).collect();
        self.found.references = references.len();

        let constants: Vec<Span> =
            lone_theirs.iter().filter(|node| matches!(node.target, Target::Literal(_))).map(|node| node.span).collect();
        lone_ours.retain(|our| our.need == Need::Required);
        for our in lone_ours.extract_if(.., |our| constants.iter().any(|constant| constant.contains(our.span))) {
            self.found.omissions.push(Located::new(our.span, (Omission::Folded, our.name.clone())));
        }

        // Two lone nodes in one place are the two sides of one difference.
        let mut lone_theirs: Vec<&Node> = lone_theirs.into_iter().filter(|node| is_reference(node)).collect();
        lone_ours.sort_by_key(|our| our.span.end.saturating_sub(our.span.start));
        for our in lone_ours {
            let ferritic = match &our.params {
                Some(params) => self.mention(&our.target, &with_params(&our.name, params)),
                None => self.mention_node(our),
            };
            let last_name =
                |node: &Node| node.name.split('(').next().and_then(|path| path.rsplit('.').next()).map(String::from);
            let rivals = lone_theirs
                .iter()
                .enumerate()
                .filter(|(_, their)| their.need != Need::Optional && our.span.contains(their.span));
            let rival =
                rivals.min_by_key(|(_, their)| (last_name(their) != last_name(our), their.need != Need::Required));
            match rival.map(|(index, _)| index) {
                Some(index) => {
                    let their = lone_theirs.remove(index);
                    self.differ(their.span, Difference::Resolution { scalac: self.mention_node(their), ferritic });
                }
                None => self.differ(our.span, Difference::OnlyFerritic(ferritic)),
            }
        }
        for their in lone_theirs {
            match their.need {
                Need::Required => self.differ(their.span, Difference::OnlyScalac(self.mention_node(their))),
                Need::Reported(omission) => {
                    self.found.omissions.push(Located::new(their.span, (omission, their.name.clone())))
                }
                Need::Optional => {}
            }
        }
    }

    /// Where both have a literal of one type for the same text, it has the same value.
    fn compare_literals(&mut self) {
        let is_literal = |node: &&Node| matches!(node.target, Target::Literal(_));
        let theirs: FxHashMap<Span, &Node> = lone_nodes(self.theirs, &self.partner_of_theirs)
            .into_iter()
            .filter(is_literal)
            .map(|node| (node.span, node))
            .collect();
        for our in lone_nodes(self.ours, &self.partner_of_ours).into_iter().filter(is_literal) {
            if theirs.get(&our.span).is_some_and(|their| their.result == our.result) {
                self.differ(our.span, Difference::Literal);
            }
        }
    }

    fn compare_partners(&mut self) {
        for (index, their) in self.theirs.nodes.iter().enumerate() {
            let Some(partner) = self.partner_of_theirs[index] else { continue };
            let our = &self.ours.nodes[partner];
            let is_converted = matches!(our.target, Target::Literal(_)) && self.is_converted_literal(their, our);
            if let (Shape::Primitive(scalac), Shape::Primitive(ferritic), false) =
                (&their.result, &our.result, is_converted)
                && scalac != ferritic
            {
                self.differ(our.span, Difference::Type { scalac: scalac.to_string(), ferritic: ferritic.to_string() });
            }

            let for_scalac = self.place_for_scalac(their);
            let for_ferritic = self.place_for_ferritic(our);
            if let (Some(scalac), Some(ferritic), true) =
                (self.role(for_scalac), self.role(for_ferritic), for_scalac != for_ferritic)
                && !self.have_copies_in_one_place(their, our)
            {
                self.differ(their.span, Difference::Role { what: self.mention_node(their), scalac, ferritic });
            }
        }
    }

    /// One compiler may give a literal its final type at once, where the other calls a conversion or an operator on mixed
    /// types. In a pattern, scalac leaves the literal as it is written.
    fn is_converted_literal(&self, their: &Node, our: &Node) -> bool {
        let is_under_built_in = |outline: &Outline, node: &Node| match node.parent {
            Parent::Operand(parent, _) => matches!(outline.nodes[parent].target, Target::BuiltIn(_)),
            Parent::Moved | Parent::Nothing => false,
        };
        their.span != our.span
            || is_under_built_in(self.theirs, their)
            || is_under_built_in(self.ours, our)
            || their.parent == Parent::Moved && our.parent == Parent::Moved
    }

    /// `parent` is among scalac's nodes.
    fn role(&self, parent: Parent) -> Option<Role> {
        match parent {
            Parent::Nothing => Some(Role::Outermost),
            Parent::Moved => None,
            Parent::Operand(node, position) => {
                let node = &self.theirs.nodes[node];
                let of = self.mention_node(node);
                Some(match (&node.target, position) {
                    (Target::Keyword(_), _) => Role::Operand(position + 1, of),
                    (_, 0) => Role::Receiver(of),
                    _ => Role::Operand(position, of),
                })
            }
        }
    }

    fn compare_definitions(&mut self) {
        let mut ours: FxHashMap<&Target, Vec<&Definition>> = FxHashMap::default();
        for definition in &self.ours.definitions {
            ours.entry(&definition.target).or_default().push(definition);
        }
        for their in &self.theirs.definitions {
            match (&their.target, ours.get(&their.target)) {
                // An object that only holds definitions is no class of ours.
                (Target::Missing(place), _) if !their.is_class => {
                    self.differ(*place, Difference::Definition(self.mention(&their.target, &their.name)));
                }
                (Target::User(span), Some(versions)) => {
                    let name_of = |definition: &Definition| definition.name.rsplit('.').next().map(String::from);
                    let alike = versions.iter().filter(|our| our.is_class == their.is_class);
                    // A forwarder or a setter stands at the name of the definition that it belongs to.
                    let inherits: Vec<_> = alike.clone().flat_map(|our| modelled_ancestors(our)).collect();
                    if let Some(our) = alike.min_by_key(|our| name_of(our) != name_of(their)) {
                        self.compare_signatures(*span, their, our);
                        self.compare_ancestors(*span, their, &inherits);
                    }
                }
                _ => {}
            }
        }
    }

    fn compare_mixins(&mut self) {
        for (class, member, overridden) in self.lone_mixins(self.theirs, self.ours) {
            self.differ(class, Difference::MixedInOnlyForScalac { member, overridden });
        }
        for (class, member, overridden) in self.lone_mixins(self.ours, self.theirs) {
            self.differ(class, Difference::MixedInOnlyForFerritic { member, overridden });
        }
    }

    /// The class, the member and what it overrides, for each mixin of `outline` that `other` lacks.
    fn lone_mixins(&self, outline: &Outline, other: &Outline) -> Vec<(Span, Mention, Mention)> {
        let key = |mixin: &Mixin| (mixin.class, mixin.member.0.clone(), mixin.overridden.0.clone());
        let known: FxHashSet<_> = other.mixins.iter().map(key).collect();
        let is_modelled = |(target, _): &(Target, String)| matches!(target, Target::User(_) | Target::Library(_));
        let mention = |(target, name): &(Target, String)| self.mention(target, name);
        let modelled =
            outline.mixins.iter().filter(|mixin| is_modelled(&mixin.member) && is_modelled(&mixin.overridden));
        let lone = modelled.filter(|mixin| !known.contains(&key(mixin)));
        lone.map(|mixin| (mixin.class, mention(&mixin.member), mention(&mixin.overridden))).collect()
    }

    fn compare_signatures(&mut self, span: Span, their: &Definition, our: &Definition) {
        self.found.definitions += 1;
        let types = their.params.iter().zip(&our.params).chain([(&their.result, &our.result)]);
        for (scalac, ferritic) in types.filter_map(|(their_type, our_type)| their_type.clash(our_type)) {
            self.differ(span, Difference::Signature { scalac: scalac.into(), ferritic: ferritic.into() });
        }
    }

    fn compare_ancestors(&mut self, span: Span, their: &Definition, for_ferritic: &[&(Target, String)]) {
        let for_scalac = modelled_ancestors(their);
        let lacks = |list: &[&(Target, String)], target: &Target| list.iter().all(|(other, _)| other != target);
        let before = self.found.differences.len();
        for (target, name) in for_scalac.iter().filter(|(target, _)| lacks(for_ferritic, target)) {
            self.differ(span, Difference::InheritsOnlyForScalac(self.mention(target, name)));
        }
        for (target, name) in for_ferritic.iter().filter(|(target, _)| lacks(&for_scalac, target)) {
            self.differ(span, Difference::InheritsOnlyForFerritic(self.mention(target, name)));
        }
        let is_in_order = for_scalac.iter().zip(for_ferritic).all(|((theirs, _), (ours, _))| theirs == ours);
        if their.is_class && self.found.differences.len() == before && !is_in_order {
            self.differ(span, Difference::Linearization);
        }
    }
}

/// The typed tree leaves out `Object`, `Product` and the like, with their members.
fn modelled_ancestors(definition: &Definition) -> Vec<&(Target, String)> {
    definition.inherits.iter().filter(|(target, _)| !matches!(target, Target::BuiltIn(_))).collect()
}

fn is_same_overload(their: &Node, our: &Node) -> bool {
    let (Some(theirs), Some(ours)) = (&their.params, &our.params) else { return true };
    theirs.len() == ours.len()
        && theirs.iter().zip(ours).all(|(their_type, our_type)| their_type.clash(our_type).is_none())
}

/// Whether the node has no text but that of its argument.
fn is_conversion(outline: &Outline, node: usize) -> bool {
    let is_argument = |it: &&Node| it.parent == Parent::Operand(node, 1);
    outline.nodes[node..].iter().filter(is_argument).any(|argument| argument.span == outline.nodes[node].span)
}

/// Whether the last thing in the first argument of the node lies in the span.
fn ends_in(outline: &Outline, node: usize, span: Span) -> bool {
    let is_in_argument = |part: &&Node| {
        let above = |parent: &Parent| match *parent {
            Parent::Operand(node, _) => Some(outline.nodes[node].parent),
            Parent::Moved | Parent::Nothing => None,
        };
        std::iter::successors(Some(part.parent), above).any(|parent| parent == Parent::Operand(node, 1))
    };
    let last = outline.nodes[node..].iter().filter(is_in_argument).max_by_key(|part| part.span.start);
    last.is_some_and(|last| span.contains(last.span))
}

/// The nodes with no partner. Desugaring copies code, as in `x += 1`, so the copy of a paired node counts as paired.
fn lone_nodes<'o>(outline: &'o Outline, partners: &[Option<usize>]) -> Vec<&'o Node> {
    let paired = outline.nodes.iter().zip(partners).filter(|(_, partner)| partner.is_some());
    let seen: FxHashSet<(Span, &Target)> = paired.map(|(node, _)| (node.span, &node.target)).collect();
    outline.nodes.iter().filter(|node| !seen.contains(&(node.span, &node.target))).collect()
}

/// The nearest node above that has a partner, and the operand of it through which the way leads.
fn paired_ancestor(outline: &Outline, partners: &[Option<usize>], mut parent: Parent) -> Parent {
    while let Parent::Operand(node, _) = parent
        && partners[node].is_none()
    {
        parent = outline.nodes[node].parent;
    }
    parent
}
