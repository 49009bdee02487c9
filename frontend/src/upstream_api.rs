//! Holds the library against Stainless's own: each public member there must be callable here in the same way.
//!
//! It writes one *probe* for each member, a function that calls it with named arguments of the declared types and
//! expects the declared result. The typer must accept every probe, and so must scalac with the runtime library.
//!
//! It needs a clone of epfl-lara/stainless at `$CLONES/epfl-lara+stainless/repo`, and for scalac, `FERRITIC_SCALA3`.

use std::path::{Path, PathBuf};
use std::process::Command;

use ferritic_source::{FileId, Sources, Span};
use itertools::Itertools;

use crate::compile::compile_in;
use crate::parse::{Dialect, parse};
use crate::runtime::runtime_library;
use crate::syntax::{Class, ClassForm, Function, Modifier, Modifiers, ParamList, Statement, TypeKind, TypeParam};

const COMMIT: &str = "899e956527b46c4eda92c80318a1227ebf95dd09";

/// What has no probe, by the start of its qualified name.
const LEFT_OUT: &[&str] = &[
    // Only for `--full-imperative`, which is refused.
    "stainless.annotation.anyHeapRef",
    "stainless.annotation.refEq",
    "stainless.lang.AnyHeapRef",
    "stainless.lang.Heap",
    "stainless.lang.modifies",
    "stainless.lang.objectId",
    "stainless.lang.reads",
    // The insides of Stainless's implementation.
    "stainless.collection.IArray._",
    "stainless.math.FdLibm.KernelRemPio2",
    "stainless.math.FdLibm.RemPio2",
    "stainless.util.Random.native",
    // Syntax, which means something only in its place. The test programs have each.
    "stainless.lang.BigInt",
    "stainless.lang.BooleanDecorations.holds",
    "stainless.lang.Passes",
    "stainless.lang.StaticChecks",
    "stainless.lang.WhileDecorations",
    "stainless.lang.decreases",
    // Generic in the width, which no verified function can be. The test programs have each operation.
    "stainless.math.BitVectors",
];

/// One generic method here stands for Stainless's overloads of each, whose parameters have different names.
const CALLED_BY_POSITION: [&str; 3] =
    ["stainless.io.FileOutputStream.write", "stainless.io.StdOut.print", "stainless.io.StdOut.println"];

const IMPORTS: &str = "import stainless.annotation.{extern, mutable}
import stainless.lang.{Bag, Cell, Either, Exception, Map, MutableMap, Set}
import stainless.lang.{Option => InvOption}
import stainless.collection.{List => InvList}
import stainless.covcollection.{List => CovList}
import stainless.proof.Internal.{WithProof, WithRel}
import scala.collection.immutable.{List => ScalaList, Map => ScalaMap, Set => ScalaSet}
import scala.reflect.ClassTag";

#[test]
#[ignore = "needs a clone of Stainless"]
fn the_typer_accepts_every_probe() {
    let mut sources = Sources::default();
    for (path, text) in probe_files() {
        sources.add(path, text);
    }
    let errors = compile_in(&mut sources, Some(Dialect::Scala3)).errors;
    let mut lines = errors.iter().map(|error| {
        let file = sources.file(error.span.file);
        let line = file.text.lines().nth(file.position(error.span.start).0 - 1).unwrap_or_default();
        format!("{}\n  {line}", error.problem)
    });
    assert!(errors.is_empty(), "{}", lines.join("\n"));
}

#[test]
#[ignore = "needs a clone of Stainless, and Scala 3"]
fn scalac_accepts_every_probe() {
    let folder = tempfile::tempdir().unwrap();
    let mut scalac = Command::new("java");
    scalac.args(["-XX:TieredStopAtLevel=1", "-cp"]).arg(folder_from("FERRITIC_SCALA3").join("lib/*"));
    scalac.args(["dotty.tools.dotc.Main", "-usejavacp", "-nowarn", "-color:never", "-d"]).arg(folder.path());
    let texts = runtime_library().into_iter().map(|file| file.1).chain(probe_files().into_iter().map(|file| file.1));
    for (number, text) in texts.enumerate() {
        let path = folder.path().join(format!("File{number}.scala"));
        std::fs::write(&path, text).unwrap();
        scalac.arg(path);
    }
    let output = scalac.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&[output.stdout, output.stderr].concat()));
}

fn folder_from(variable: &str) -> PathBuf {
    std::env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set")).into()
}

fn git(clone: &Path, words: &[&str]) -> String {
    let output = Command::new("git").arg("-C").arg(clone).args(words).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A file of probes for each file of Stainless's library, with that file's path.
fn probe_files() -> Vec<(String, String)> {
    let clone = folder_from("CLONES").join("epfl-lara+stainless/repo");
    let (mut files, mut count) = (Vec::new(), 0);
    for path in git(&clone, &["ls-tree", "-r", "--name-only", COMMIT, "frontends/library"]).lines() {
        let text = git(&clone, &["show", &format!("{COMMIT}:{path}")]);
        let statements = parse(FileId(0), &text, Dialect::Scala3).unwrap_or_else(|errors| panic!("{path}: {errors:?}"));
        let mut writer = ProbeWriter { text: &text, probes: Vec::new() };
        writer.statements(&statements, &Owner::default());
        count += writer.probes.len();
        let probes = writer.probes.join("\n");
        files.push((path.to_string(), format!("{IMPORTS}\nobject Probes{} {{\n{probes}\n}}\n", files.len())));
    }
    assert!(count > 700, "only {count} probes");
    files
}

/// What the members of a package, an object or a class are called on.
#[derive(Clone, Default)]
struct Owner {
    /// The qualified name.
    path: Vec<String>,
    /// The packages and objects around, whose members a signature may name.
    open: Vec<String>,
    type_params: Vec<String>,
    /// The type of the receiver, unless the members are static.
    receiver: Option<String>,
}

impl Owner {
    fn name_of(&self, member: &str) -> String {
        format!("{}.{member}", self.path.join("."))
    }

    fn within(&self, name: &str) -> Owner {
        let mut inner = self.clone();
        inner.path.push(name.into());
        inner.open.push(inner.path.join("."));
        inner
    }

    fn offers(&self, member: &str, modifiers: &Modifiers) -> bool {
        let is_hidden = modifiers.has(Modifier::Private) || modifiers.visible_within.is_some();
        !is_hidden && !LEFT_OUT.iter().any(|start| self.name_of(member).starts_with(start))
    }
}

struct ProbeWriter<'t> {
    text: &'t str,
    probes: Vec<String>,
}

impl ProbeWriter<'_> {
    fn statements(&mut self, statements: &[Statement], owner: &Owner) {
        for statement in statements {
            match statement {
                Statement::Package(path, inside) => {
                    self.statements(inside, &path.iter().fold(owner.clone(), |outer, name| outer.within(&name.text)));
                }
                Statement::Class(class) if owner.offers(&class.name.text, &class.modifiers) => self.class(class, owner),
                Statement::Function(function) if owner.offers(&function.name.text, &function.modifiers) => {
                    self.function(function, owner);
                }
                _ => {}
            }
        }
    }

    fn class(&mut self, class: &Class, owner: &Owner) {
        let mut inner = owner.within(&class.name.text);
        if matches!(class.form, ClassForm::Object | ClassForm::PackageObject) {
            return self.statements(&class.body, &inner);
        }
        let name = owner.name_of(&format!("`{}`", class.name.text));
        if name.starts_with("stainless.annotation.") {
            return self.probes.push(format!("object Probe{} {{ import {name} }}", self.probes.len()));
        }
        inner.open.pop();
        inner.type_params = self.type_params(&class.type_params);
        let wrapped = class.params.first().and_then(|list| list.params.first()?.ty.as_ref());
        let own_type = format!("{name}{}", bracketed(class.type_params.iter().map(|param| &param.name.text)));
        let wrapped = wrapped.filter(|_| class.modifiers.has(Modifier::Implicit));
        inner.receiver = Some(wrapped.map_or(own_type, |ty| self.written(ty.span)));
        self.statements(&class.body, &inner);

        // The fields of an ignored class are how Stainless runs it.
        let is_ignored = class.modifiers.annotations.iter().any(|it| it.path[0].text == "ignore");
        let fields = class.params.iter().take(1).flat_map(|list| &list.params);
        for field in fields.filter(|_| class.modifiers.has(Modifier::Case) && !is_ignored) {
            if inner.offers(&field.name.text, &field.modifiers) {
                let result = field.ty.as_ref().map(|ty| self.written(ty.span));
                self.probe(&inner, Vec::new(), &format!("receiver.{}", field.name.text), result);
            }
        }
    }

    fn function(&mut self, function: &Function, owner: &Owner) {
        let mut owner = owner.clone();
        owner.type_params.extend(self.type_params(&function.type_params));
        let mut lists: Vec<&ParamList> = function.params.iter().collect();
        if function.extension.is_some() {
            owner.receiver = lists.remove(0).params[0].ty.as_ref().map(|ty| self.written(ty.span));
        }
        let target = if owner.receiver.is_some() { "receiver".into() } else { owner.path.join(".") };
        let own_types = function.type_params.iter().skip(function.extension.unwrap_or(0));
        let mut call = format!("{target}.`{}`{}", function.name.text, bracketed(own_types.map(|it| &it.name.text)));
        let is_by_position = CALLED_BY_POSITION.contains(&owner.name_of(&function.name.text).as_str());
        let mut params = Vec::new();
        for list in lists {
            // Only one overload can have a default for the state, so `println()` takes none.
            if list.implicit && is_by_position && params.is_empty() {
                break;
            }
            let mut args = Vec::new();
            for param in &list.params {
                let (name, ty) = (format!("argument{}", params.len()), param.ty.as_ref().expect("a method has types"));
                // A repeated parameter gets one argument, which cannot be named.
                let (ty, label) = match &ty.kind {
                    TypeKind::Repeated(element) => (&**element, String::new()),
                    _ if list.implicit || is_by_position => (ty, String::new()),
                    _ => (ty, format!("`{}` = ", param.name.text)),
                };
                params.push(format!("{name}: {}", self.written_type(ty, function)));
                args.push(label + &name);
            }
            call += &format!("({}{})", if list.implicit { "using " } else { "" }, args.join(", "));
        }
        self.probe(&owner, params, &call, function.result.as_ref().map(|ty| self.written(ty.span)));
    }

    /// Only an `@extern` function may have a parameter of a JVM type, and only its contracts are typed.
    fn probe(&mut self, owner: &Owner, mut params: Vec<String>, call: &str, result: Option<String>) {
        params.extend(owner.receiver.iter().map(|ty| format!("receiver: {ty}")));
        let result = result.filter(|ty| !ty.starts_with("Scala")).map_or(String::new(), |ty| format!(": {ty}"));
        let is_covariant = owner.path[1] == "covcollection";
        let (lists, option) = if is_covariant { ("covcollection", "covcollection") } else { ("collection", "lang") };
        let mut imports = format!("import stainless.{lists}.List; import stainless.{option}.Option; ");
        imports +=
            "import stainless.collection.ListMap; import stainless.io.State; import stainless.math.BitVectors._; ";
        imports.extend(owner.open.iter().skip(1).map(|path| format!("import {path}._; ")));
        let (number, types, params) = (self.probes.len(), bracketed(&owner.type_params), params.join(", "));
        self.probes.push(format!(
            "object Probe{number} {{ {imports}\n\
             @extern def probe{types}({params}): Unit = {{ Predef.require({{ val result{result} = {call}; true }}) }} }}"
        ));
    }

    fn type_params(&self, params: &[TypeParam]) -> Vec<String> {
        let declared = |param: &TypeParam| {
            let bounds = [(">:", &param.lower), ("<:", &param.upper)].into_iter();
            let mut bounds =
                bounds.filter_map(|(sign, ty)| Some(format!(" {sign} {}", self.written(ty.as_ref()?.span))));
            let mutable = if param.modifiers.annotations.is_empty() { "" } else { "@mutable " };
            format!("{mutable}{}{}", param.name.text, bounds.join(""))
        };
        params.iter().map(declared).collect()
    }

    /// The evidence for a context bound has no type in the text.
    fn written_type(&self, ty: &crate::syntax::Type, function: &Function) -> String {
        match (&ty.kind, self.written(ty.span)) {
            (TypeKind::Named(_, args), text) if !args.is_empty() && !text.contains('[') => {
                format!("{text}{}", bracketed(function.type_params.iter().map(|param| &param.name.text)))
            }
            (_, text) => text,
        }
    }

    fn written(&self, span: Span) -> String {
        self.text[span.start as usize..span.end as usize].split_whitespace().join(" ")
    }
}

fn bracketed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let list = names.into_iter().join(", ");
    if list.is_empty() { list } else { format!("[{list}]") }
}
