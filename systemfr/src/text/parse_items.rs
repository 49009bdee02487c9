//! Reads data types and named functions.

use std::sync::Arc;

use ferritic_source::Diagnostic;

use super::lexer::Token;
use super::parser::{Key, Parsed, Parser};
use crate::syntax::{
    Body, Constructor, DataDef, DataId, Function, Group, Item, Kind, Param, Program, Signature, Type, Var,
};

impl<'t> Parser<'t> {
    pub fn program(&mut self) -> Parsed<Program> {
        self.name_data()?;
        let mut items = Vec::new();
        while *self.peek(0) != Token::End {
            items.push(if self.sees("type") { self.family()? } else { Item::Group(Arc::new(self.group(true)?)) });
        }
        match self.globals.iter().find_map(|(key, (_, undefined))| Some((key.0, (*undefined)?))) {
            Some((name, site)) => Err(Diagnostic::new(site, format!("`{name}` is not defined"))),
            None => Ok(Program::new(std::mem::take(&mut self.data), items)),
        }
    }

    /// Types and constructors may be mentioned before their definitions.
    fn name_data(&mut self) -> Parsed<()> {
        let mut constructors = 0;
        for pair in self.tokens.windows(2) {
            let [(Token::Fixed(keyword), _), (Token::Name(name, tag), site)] = pair else { continue };
            let next = self.data_names.len() as u32;
            let clash = match *keyword {
                "type" | "and" => {
                    constructors = 0;
                    self.data_names.insert((name, tag), DataId(next)).is_some()
                }
                "case" if next > 0 => {
                    constructors += 1;
                    self.constructors.insert((name, tag), (DataId(next - 1), constructors - 1)).is_some()
                }
                _ => false,
            };
            if clash {
                return Err(Diagnostic::new(*site, format!("`{name}` is defined twice")));
            }
        }
        Ok(())
    }

    fn family(&mut self) -> Parsed<Item> {
        let (family, mut members) = (DataId(self.data.len() as u32), Vec::new());
        while self.accept(if members.is_empty() { "type" } else { "and" }) {
            let id = DataId(self.data.len() as u32);
            let definition = self.scoped(|this| this.data_definition(id, family))?;
            self.data.push(definition);
            members.push(id);
        }
        Ok(Item::Family(members))
    }

    fn data_definition(&mut self, id: DataId, family: DataId) -> Parsed<DataDef> {
        let (span, name) = (self.here(), self.key()?.0);
        let type_params = self.type_binders()?;
        let own: Vec<Type> = type_params.iter().copied().map(Type::Var).collect();
        let uniform = Constructor {
            name: name.into(),
            type_params: type_params.clone(),
            result: own.clone(),
            fields: Vec::new(),
            singleton: false,
        };
        self.expect("=")?;
        let mut constructors = Vec::new();
        if self.accept("Rec") {
            let body = self.between("(", ")", |this| {
                this.recursion = Some((this.key()?, Type::data(id, own)));
                this.after("=>", Self::ty)
            })?;
            self.recursion = None;
            constructors.push(Constructor { fields: vec![Param::new(Var::fresh("unfolded"), body)], ..uniform });
        } else {
            while self.accept("case") {
                constructors.push(self.scoped(|this| this.constructor_definition(id, &uniform))?);
            }
        }
        let invariant = match self.accept("invariant") {
            true => Some((self.here(), self.key()?)).map(|(site, key)| self.global(key, site)),
            false => None,
        };
        Ok(DataDef { name: name.into(), span, type_params, constructors, invariant, family })
    }

    fn constructor_definition(&mut self, id: DataId, uniform: &Constructor) -> Parsed<Constructor> {
        let name = self.key()?.0.into();
        let (own, singleton) = (self.type_binders()?, !self.sees("("));
        let fields = if singleton { Vec::new() } else { self.list("(", ")", Self::param)? };
        if own.is_empty() && !self.sees(":") {
            return Ok(Constructor { name, fields, singleton, ..uniform.clone() });
        }
        let site = self.here();
        match self.after(":", Self::ty)? {
            Type::Data(result) if result.id == id => {
                Ok(Constructor { name, type_params: own, result: result.args.clone(), fields, singleton })
            }
            _ => Err(Diagnostic::new(site, "a constructor builds the type that it belongs to")),
        }
    }

    /// A local group's names stay bound until the enclosing scope ends.
    pub fn group(&mut self, top_level: bool) -> Parsed<Group> {
        if !self.accept("fix") {
            let (key, function) = self.scoped(|this| this.function(None, top_level, None))?;
            if !top_level {
                self.bind_to(key, function.name);
            }
            return Ok(Group { index: None, functions: vec![function] });
        }
        let index_key = self.between("[", "]", Self::key)?;
        let mut names = if top_level { Vec::new() } else { self.names_ahead() }.into_iter();
        self.scoped(|this| {
            let index = this.bind(index_key);
            let mut functions = Vec::new();
            this.expect("{")?;
            while !this.accept("}") {
                functions.push(this.scoped(|this| this.function(Some(index), top_level, names.next()))?.1);
            }
            Ok(Group { index: Some(index), functions })
        })
    }

    /// Binds the names of the functions that stand directly in the braces ahead.
    fn names_ahead(&mut self) -> Vec<Var> {
        let (mut depth, mut keys) = (0, Vec::new());
        let mut is_local = false;
        for pair in self.tokens[self.at..].windows(2) {
            match (&pair[0].0, &pair[1].0) {
                (Token::Fixed("{"), _) => depth += 1,
                (Token::Fixed("}"), _) if depth <= 1 => break,
                (Token::Fixed("}"), _) => depth -= 1,
                (Token::Fixed("let"), Token::Fixed("def" | "library" | "opaque" | "trusted")) => is_local = true,
                (Token::Fixed("def"), Token::Name(name, tag)) if !std::mem::take(&mut is_local) && depth == 1 => {
                    keys.push((*name, *tag))
                }
                _ => {}
            }
        }
        keys.into_iter().map(|key| self.bind(key)).collect()
    }

    fn function(&mut self, index: Option<Var>, top_level: bool, known: Option<Var>) -> Parsed<(Key<'t>, Function)> {
        let (library, opaque, trusted) = (self.accept("library"), self.accept("opaque"), self.accept("trusted"));
        self.expect("def")?;
        let (span, key) = (self.here(), self.key()?);
        let name = if top_level { self.global(key, span) } else { known.unwrap_or_else(|| Var::written(key.0)) };
        if top_level && self.globals[&key].1.take().is_none() {
            return Err(Diagnostic::new(span, format!("`{}` is defined twice", key.0)));
        }
        let type_params = self.type_binders()?;
        let params = self.list("(", ")", |this| Ok((this.accept("erasable"), this.param()?)))?;
        let erasable = (0..params.len()).filter(|at| params[*at].0).collect();
        let requires = self.preconditions()?;
        let mut measure = Vec::new();
        if self.accept("measure") {
            measure = self.list("(", ")", Self::term)?;
            let (site, key) = (self.here(), self.after("==", Self::key)?);
            if index.is_none() || self.local(key) != index {
                return Err(Diagnostic::new(site, "a measure is compared with the index of the enclosing `fix`"));
            }
        }
        let result = self.after(":", |this| this.ty_demanding(Kind::Postcondition))?;
        let body = match trusted {
            true => Body::Trusted,
            false => self.after("=", Self::term).map(if opaque { Body::Opaque } else { Body::Visible })?,
        };
        let signature =
            Signature { params: params.into_iter().map(|(_, param)| param).collect(), requires, measure, result };
        Ok((key, Function { name, type_params, signature, erasable, body, library, span }))
    }
}
