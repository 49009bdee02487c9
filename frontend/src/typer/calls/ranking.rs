//! Picks one of the implicits that could serve as a value, a conversion or the holder of an extension.
//!
//! The nearest level with a candidate that works decides, and within it the most specific one wins. Candidates are
//! tried from the best down, so code is typed a second time only where two of them draw.

use std::cmp::Ordering;

use ferritic_source::Span;

use crate::error::{CallError, Unsupported, WantedImplicit};
use crate::tree::Expr;
use crate::typer::names::{Candidate, Level};
use crate::typer::{Site, Typed, Typer, error};

/// What the candidates are to be used for.
pub struct Search<'s, 'a> {
    pub wanted: &'s dyn Fn(&Typer<'a>) -> WantedImplicit,
    pub apply: &'s dyn Fn(&mut Typer<'a>, &Candidate<'a>) -> Typed<Expr>,
    /// If set, this is the error for two candidates of one level that both work, whichever is more specific.
    pub unranked: Option<Unsupported>,
    pub site: Site,
}

impl<'a> Typer<'a> {
    /// Keeps the candidates that `suit`, except those that a nearer one of the same name hides.
    pub(super) fn eligible(
        &mut self,
        mut levels: Vec<Level<'a>>,
        span: Span,
        mut suits: impl FnMut(&mut Self, &mut Candidate<'a>) -> Typed<bool>,
    ) -> Typed<Vec<Level<'a>>> {
        let mut hidden: Vec<&str> = Vec::new();
        // Names hide each other only across levels that are certain to differ.
        let mut pending = Vec::new();
        for level in &mut levels {
            for mut candidate in std::mem::take(&mut level.candidates) {
                if candidate.source.is_none_or(|_| !hidden.contains(&candidate.name))
                    && self
                        .unless_narrowed(candidate.implicit.terms[0], span, |typer| suits(typer, &mut candidate))??
                {
                    pending.push(candidate.name);
                    level.candidates.push(candidate);
                }
            }
            if !level.may_join_next {
                hidden.append(&mut pending);
            }
        }
        Ok(levels)
    }

    /// The use of the best candidate that works, or else the error of the first. `None` if there is no candidate.
    pub(super) fn use_best(&mut self, levels: &[Level<'a>], search: &Search<'_, 'a>) -> Option<Typed<Expr>> {
        let mut first_error = None;
        // A candidate that failed for a name which the JVM may have.
        let mut passed_over: Option<&Candidate> = None;
        for (depth, level) in levels.iter().enumerate() {
            if let Some(doubtful) = level.candidates.iter().find(|it| level.doubtful.contains(&it.implicit.terms[0])) {
                return Some(error(
                    search.site.span,
                    Unsupported::DoubtfulImplicit { name: doubtful.name.to_string() },
                ));
            }
            let mut left: Vec<&Candidate> = level.candidates.iter().collect();
            while !left.is_empty() {
                let is_unbeaten = |&best: &&Candidate<'a>| {
                    left.iter().all(|other| std::ptr::eq(best, *other) || self.rank(best, other, search.site).is_ge())
                };
                let best = left.remove(left.iter().position(is_unbeaten).unwrap_or(0));
                let outcome = self
                    .refuse_rivals(best, &left, &levels[depth..], search)
                    .and_then(|()| self.attempt(|typer| (search.apply)(typer, best)));
                match outcome {
                    Err(error) if !error.problem.is_final() => {
                        if error.problem.missing_name().is_some() && self.is_users_term(best.implicit.terms[0]) {
                            passed_over = passed_over.or(Some(best));
                        }
                        first_error = first_error.or(Some(error));
                    }
                    Ok(_) if let Some(better) = passed_over => {
                        return Some(error(
                            search.site.span,
                            Unsupported::PassedOver { name: better.name.to_string() },
                        ));
                    }
                    outcome => return Some(outcome),
                }
            }
        }
        first_error.map(Err)
    }

    /// Fails if `best` works, and so does one that scalac need not put after it. `levels` start with its own.
    fn refuse_rivals(
        &mut self,
        best: &Candidate<'a>,
        peers: &[&Candidate<'a>],
        levels: &[Level<'a>],
        search: &Search<'_, 'a>,
    ) -> Typed<()> {
        let span = search.site.span;
        let both_work = |typer: &mut Self, rival| -> Typed<bool> {
            Ok(typer.would_succeed(|typer| (search.apply)(typer, rival))?
                && typer.would_succeed(|typer| (search.apply)(typer, best))?)
        };
        // The library's namesakes, such as the two kinds of loop invariants, mean the same.
        let differs = |typer: &Self, rival: &Candidate| {
            !rival.is_same_as(&best.implicit)
                && [best, rival].iter().any(|it| typer.is_users_term(it.implicit.terms[0]))
        };
        let is_namesake = |rival: &Candidate| rival.name == best.name && rival.source != best.source;
        for &peer in peers {
            let is_below =
                search.unranked.is_none() && !is_namesake(peer) && self.rank(best, peer, search.site).is_gt();
            if !is_below && differs(self, peer) && both_work(self, peer)? {
                let (first, second) = (best.name.to_string(), peer.name.to_string());
                return match &search.unranked {
                    Some(refusal) => error(span, refusal.clone()),
                    None => error(span, CallError::AmbiguousImplicit { first, second, wanted: (search.wanted)(self) }),
                };
            }
        }
        let joined = levels.windows(2).take_while(|pair| pair[0].may_join_next);
        for outer in joined.flat_map(|pair| &pair[1].candidates) {
            let may_win =
                search.unranked.is_some() || is_namesake(outer) || self.rank(best, outer, search.site).is_lt();
            if may_win && differs(self, outer) && both_work(self, outer)? {
                return error(span, Unsupported::OutrankedImport { name: best.name.to_string() });
            }
        }
        if self.may_be_unseen_in_scala_2(best, span) {
            for other in levels.iter().flat_map(|level| &level.candidates) {
                if differs(self, other) && both_work(self, other)? {
                    return error(span, Unsupported::DoubtfulImplicit { name: best.name.to_string() });
                }
            }
        }
        // Scala 2 ranks all that is in scope together.
        if self.files.is_scala_2(span) {
            for outer in levels[1..].iter().flat_map(|level| &level.candidates).filter(|it| it.source.is_some()) {
                let may_win = search.unranked.is_some() || self.rank(best, outer, search.site).is_lt();
                if may_win && differs(self, outer) && both_work(self, outer)? {
                    return error(span, Unsupported::OutrankedInScala2 { name: best.name.to_string() });
                }
            }
        }
        Ok(())
    }

    /// Scala 2 skips an implicit with no written type further down in the file, unless it has had to type it already.
    fn may_be_unseen_in_scala_2(&self, candidate: &Candidate, site: Span) -> bool {
        self.files.is_scala_2(site)
            && candidate.implicit.terms[0].as_function().is_some_and(|function| {
                let syntax = self.symbols.function(function).syntax;
                syntax.result.is_none() && syntax.span.file == site.file && site.start < syntax.span.end
            })
    }

    /// In a draw between the implicits themselves, an extension beats a conversion or a less specific extension.
    fn rank(&mut self, left: &Candidate, right: &Candidate, site: Site) -> Ordering {
        let mut compare = |left, right| {
            let (left, right) = (self.contender(left), self.contender(right));
            self.compare(left, right, site)
        };
        compare(&left.implicit, &right.implicit).then_with(|| match (&left.extension, &right.extension) {
            (Some(left), Some(right)) => compare(left, right),
            (left, right) => left.is_some().cmp(&right.is_some()),
        })
    }
}
