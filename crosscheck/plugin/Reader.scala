// A plugin for scalac that writes down how the typer read a program. `src/reading.rs` describes the output.
package ferriticplugin

import java.nio.file.{Files, Paths}

import scala.collection.mutable
import scala.util.Try

import dotty.tools.dotc.CompilationUnit
import dotty.tools.dotc.ast.tpd.*
import dotty.tools.dotc.config.Properties
import dotty.tools.dotc.core.Constants.*
import dotty.tools.dotc.core.Contexts.Context
import dotty.tools.dotc.core.Flags.*
import dotty.tools.dotc.core.NameKinds.{BodyRetainerName, DefaultGetterName}
import dotty.tools.dotc.core.NameOps.*
import dotty.tools.dotc.core.Symbols.*
import dotty.tools.dotc.core.Types.*
import dotty.tools.dotc.plugins.{PluginPhase, StandardPlugin}
import dotty.tools.dotc.util.Spans.Span

class Reader extends StandardPlugin:
  val name = "ferritic"
  val description = "writes down what each name resolved to"
  override def init(options: List[String]): List[PluginPhase] = List(ReaderPhase())

class ReaderPhase extends PluginPhase:
  val phaseName = "ferritic"
  override val runsAfter = Set("typer")
  override val runsBefore = Set("posttyper")

  override def runOn(units: List[CompilationUnit])(using Context): List[CompilationUnit] =
    val symbols = SymbolTable(units)
    val files = units.map(unit => FileReader(symbols).read(unit))
    val version = Json.text(Properties.versionNumberString)
    val reading = Json.record("version" -> version, "files" -> Json.list(files), "symbols" -> symbols.json)
    Files.write(Paths.get("reading.json"), reading.getBytes("US-ASCII"))
    units

object Json:
  def text(value: Any): String =
    def escaped(c: Char) = if c < ' ' || c > '~' || c == '"' || c == '\\' then "\\" + "u%04x".format(c.toInt) else c.toString
    "\"" + value.toString.flatMap(escaped) + "\""

  def list(items: Iterable[Any]): String = items.mkString("[", ",", "]")
  def optional(value: Option[Any]): String = value.fold("null")(_.toString)
  def record(fields: (String, Any)*): String = fields.map((key, value) => s"${text(key)}:$value").mkString("{", ",", "}")

/** Its first argument counts as its receiver, since the library may have a method on one side where the other has this. */
def isLibraryExtension(symbol: Symbol)(using Context): Boolean = symbol.is(ExtensionMethod) && !symbol.isDefinedInCurrentRun

/** Numbers the definitions that the program mentions. */
class SymbolTable(units: List[CompilationUnit])(using Context):
  private val numbers = mutable.HashMap[Symbol, Int]()
  private val records = mutable.ArrayBuffer[String]()

  /** What each `export` forwards to. */
  private val exported = mutable.HashMap[Symbol, Tree]()
  for unit <- units do
    unit.tpdTree.foreachSubTree:
      case forwarder: DefDef if forwarder.symbol.is(Exported) => exported(forwarder.symbol) = forwarder.rhs
      case _ =>

  private def forwardee(forwarder: Symbol): Tree = exported(forwarder) match
    case Assign(target, _) => target
    case call => funPart(call)

  /** The values through which an exported member is reached, which ferritic reads at each use. */
  def exportPath(symbol: Symbol): List[Symbol] =
    def steps(tree: Tree): List[Symbol] = tree match
      case Select(qualifier: RefTree, _) => qualifier.symbol :: steps(qualifier)
      case _ => Nil
    if exported.contains(symbol) then steps(forwardee(symbol)) ++ exportPath(forwardee(symbol).symbol) else Nil

  def json: String = Json.list(records)

  def number(mentioned: Symbol): Int =
    val symbol = written(mentioned)
    if !numbers.contains(symbol) then
      // The record may mention other symbols, and through them this one.
      numbers(symbol) = records.length
      records += ""
      records(numbers(symbol)) = record(symbol)
    numbers(symbol)

  /** The definition in the source that a symbol stands for: a class for its generated `apply`, and so on. */
  def written(symbol: Symbol): Symbol =
    val name = symbol.name.toString
    def owner = symbol.owner
    def isGenerated = symbol.is(Synthetic) && owner.isClass
    def field(position: String) = owner.caseAccessors.lift(position.toInt - 1).getOrElse(symbol)
    if exported.contains(symbol) && forwardee(symbol).symbol.exists then written(forwardee(symbol).symbol)
    else if symbol.isConstructor then written(owner)
    else if symbol.isAnonymousClass && owner.isAllOf(EnumValue) then owner
    else if symbol.is(ModuleClass) && symbol.sourceModule.exists then symbol.sourceModule
    else if isGenerated && Set("apply", "unapply", "unapplySeq")(name) && owner.linkedClass.exists then owner.linkedClass
    else if isGenerated && name == "copy" then owner
    else if owner.is(CaseClass) && name.matches("copy\\$default\\$\\d+") then field(name.split('$').last)
    else if isGenerated && owner.is(CaseClass) && name.matches("_\\d+") then field(name.tail)
    else if symbol.isSetter then symbol.accessedFieldOrGetter.orElse(symbol)
    else if symbol.is(Param) && symbol.isTerm && owner.isPrimaryConstructor then
      owner.owner.info.decl(symbol.name).suchThat(_.is(ParamAccessor)).symbol.orElse(symbol)
    else symbol

  private def record(symbol: Symbol): String =
    val named = symbol.ownersIterator.takeWhile(!_.is(Package)).filterNot(it => it.isPackageObject || it.isLocalDummy)
    val source = Option.when(symbol.isDefinedInCurrentRun && symbol.span.exists)(symbol.source.file.name)
    val isOverloaded = symbol.is(Method) && symbol.owner.isClass && symbol.owner.info.decl(symbol.name).isOverloaded
    def params = symbol.info.paramInfoss.flatten.drop(if isLibraryExtension(symbol) then 1 else 0)
    val overload = Option.when(isOverloaded && source.isEmpty)(params.map(shape(_)))
    Json.record(
      "package" -> Json.text(symbol.ownersIterator.find(_.is(PackageClass)).fold("")(_.fullName)),
      "path" -> Json.list(named.toList.reverse.map(it => Json.text(it.name.stripModuleClassSuffix))),
      "place" -> Json.optional(source.map(file => Json.list(List(Json.text(file), symbol.span.point)))),
      "is_class" -> (symbol.isClass || symbol.is(Module) || symbol.isAllOf(EnumValue)),
      "overload" -> Json.optional(overload.map(Json.list)))

  /** A class with its type arguments, or `null` for any other type. */
  def shape(tpe: Type, depth: Int = 8): String = tpe.widen.dealias match
    case applied: AppliedType if applied.isRepeatedParam => "null"
    case plain @ (_: TypeRef | _: AppliedType) if plain.typeSymbol.isClass && depth > 0 =>
      Json.record("class" -> number(plain.typeSymbol), "args" -> Json.list(plain.argInfos.map(shape(_, depth - 1))))
    case _ => "null"

/** Where a tree stands: in which operand of which node, and in what kind of code that ferritic does not read. */
case class Position(parent: String, unread: Option[String], isImplied: Boolean = false):
  def under(node: Int, operand: Int) = copy(parent = Json.record("Operand" -> Json.list(List(node, operand))))
  def moved = copy(parent = Json.text("Moved"))
  def implied = copy(isImplied = true)
  def within(kind: String) = copy(unread = unread.orElse(Some(kind)))

class FileReader(symbols: SymbolTable)(using Context):
  private val nodes = mutable.ArrayBuffer[String]()
  private val definitions = mutable.ArrayBuffer[String]()
  private val mixins = mutable.ArrayBuffer[String]()

  def read(unit: CompilationUnit): String =
    walk(unit.tpdTree, Position(Json.text("Nothing"), None))
    Json.record(
      "name" -> Json.text(unit.source.file.name),
      "nodes" -> Json.list(nodes),
      "definitions" -> Json.list(definitions),
      "mixins" -> Json.list(mixins))

  private def walk(tree: Tree, at: Position): Unit = tree match
    case PackageDef(_, statements) => statements.foreach(walk(_, at))
    case _: ImportOrExport | _: Closure =>
    case definition: MemberDef => define(definition, at)
    case Inlined(call, _, expansion) => walk(if call.isEmpty then expansion else call, at)
    case _ if tree.isType =>
    case Apply(function, List(thrown)) if function.symbol == defn.throwMethod => walk(thrown, at.within("Thrown"))
    case Apply(function, List(Typed(SeqLiteral(parts, _), _))) if function.symbol == defn.StringContextModule_apply =>
      parts.foreach(stringPart(_, at.moved))
    case self: Ident if self.tpe.isInstanceOf[ThisType] && !self.symbol.is(ModuleClass) =>
    case _: Apply | _: TypeApply | _: RefTree => application(tree, at)
    case self: This if self.symbol.is(ModuleClass) => reference(self.symbol, self.span, NoType, at, isImplied = true)
    case Literal(value) => literal(value, tree, at)
    case Assign(target, value) => construct("=", tree, List(target, value), at)
    case If(test, yes, no) => construct("if", tree, List(test, yes, no), at)
    case Return(value, _) => walk(value, at)
    case WhileDo(test, body) => construct("while", tree, List(test, body), at)
    case Match(selector, cases) =>
      val node = add(Json.record("Keyword" -> Json.text("match")), tree.span, NoType, at, isImplied = true)
      walk(selector, at.under(node, 0))
      for (alternative, index) <- cases.zipWithIndex do walk(alternative, at.under(node, index + 1))
    case CaseDef(matched, guard, body) =>
      pattern(matched, at.moved)
      List(guard, body).foreach(walk(_, at))
    case _ => children(tree).foreach(walk(_, at))

  private def children(tree: Tree): List[Tree] =
    val collector = new TreeAccumulator[List[Tree]]:
      def apply(found: List[Tree], child: Tree)(using Context) = child :: found
    collector.foldOver(Nil, tree).reverse

  private def define(tree: MemberDef, outer: Position): Unit =
    val symbol = tree.symbol
    def has(annotation: String) = symbol.annotations.exists(_.symbol.fullName.toString == s"stainless.annotation.$annotation")
    val at =
      if has("ignore") then outer.within("Ignored")
      else if has("extern") then outer.within("Extern")
      else if symbol.name.is(DefaultGetterName) then outer.within("Default")
      else outer
    tree match
      case _ if symbol.isOneOf(Exported | Invisible) || symbol.name.is(BodyRetainerName) =>
      case TypeDef(_, template: Template) =>
        val ancestors = symbol.asClass.baseClasses.tail
        if !symbol.is(Synthetic) || symbol.isAnonymousClass then record(symbol, ancestors, Nil, NoType, at)
        if at.unread.isEmpty && !symbol.isOneOf(AbstractOrTrait) then recordMixins(symbol.asClass)
        for parent <- template.parents if !parent.isType do application(parent, at.moved, isImplied = true)
        template.body.foreach(walk(_, at))
      case value: ValOrDefDef if symbol.is(Module) || wrapsInImplicitClass(value) =>
      case value: ValOrDefDef if symbol.isAnonymousFunction => walk(value.rhs, at)
      case value: ValOrDefDef if isTemporary(symbol) => walk(value.rhs, at.moved)
      case value: ValOrDefDef if symbol.name.is(DefaultGetterName) && !symbol.is(Synthetic) => walk(value.rhs, at.moved)
      case value: ValOrDefDef if symbol.is(Synthetic) || symbol.isSetter || symbol.isAllOf(EnumValue) =>
        // Only these hold the user's code: an enum case with an `extends`, and the tuple behind `val (a, b) = ..`.
        if symbol.isAllOf(EnumValue) then children(value.rhs).filter(_.isInstanceOf[TypeDef]).foreach(walk(_, at.moved))
        else if symbol.name.toString.matches("\\$\\d+\\$") then walk(value.rhs, at.moved)
      case value: ValOrDefDef =>
        // A given with a body has its own class as its type, where ferritic has the parent of that class.
        val isWritten = !value.tpt.isInstanceOf[TypeTree] && !value.tpt.tpe.typeSymbol.is(Given)
        val result = if isWritten then value.tpt.tpe else NoType
        record(symbol, overridden(symbol), symbol.info.paramInfoss.flatten, result, at)
        walk(value.rhs, at)
      case _ =>

  private def record(symbol: Symbol, inherits: List[Symbol], params: List[Type], result: Type, at: Position): Unit =
    definitions += Json.record(
      "symbol" -> symbols.number(symbol),
      "inherits" -> Json.list(inherits.map(symbols.number)),
      "params" -> Json.list(params.map(symbols.shape(_))),
      "result" -> symbols.shape(result),
      "unread" -> Json.optional(at.unread.map(Json.text)))

  /** Records each inherited member that overrides one of an ancestor which its own class does not extend. */
  private def recordMixins(concrete: ClassSymbol): Unit =
    def isMember(symbol: Symbol) =
      symbol.isTerm && !symbol.isOneOf(Private | Synthetic) && !symbol.isConstructor && !symbol.name.isSetterName &&
        !symbol.name.is(DefaultGetterName)
    for ancestor <- concrete.baseClasses.tail; overridden <- ancestor.info.decls.toList if isMember(overridden) do
      val versions = concrete.baseClasses.map(overridden.matchingDecl(_, concrete.thisType)).filter(it => it.exists && isMember(it))
      for member <- versions.find(!_.is(Deferred)) if member.owner != concrete && !member.owner.derivesFrom(ancestor) do
        val parts = List("class" -> concrete, "member" -> member, "overridden" -> overridden)
        mixins += Json.record(parts.map((key, symbol) => key -> symbols.number(symbol))*)

  /** A `var` is one member for ferritic. Its setter counts only where it hides the body of a written one.
    * A constructor parameter may be overridden only with its own value, so ferritic has no need to know of that.
    */
  private def overridden(symbol: Symbol): List[Symbol] =
    if !symbol.owner.isClass then Nil
    else
      val setter = if symbol.is(Mutable) then symbol.setter else NoSymbol
      val hidden = if setter.exists then setter.allOverriddenSymbols.filterNot(_.is(Deferred)) else Nil
      (symbol.allOverriddenSymbols ++ hidden).filterNot(it => it.isSetter || it.is(ParamAccessor)).toList

  private def wrapsInImplicitClass(method: ValOrDefDef): Boolean =
    val called = method.rhs.symbol
    method.symbol.is(Implicit) && called.isConstructor && called.owner.span.point == method.symbol.span.point

  /** A local that the compiler made up to hold an operand, or to stand for `_`. */
  private def isTemporary(symbol: Symbol): Boolean =
    val isMadeUp = symbol.isAllOf(Synthetic | Param) || symbol.name.toString.contains('$')
    isMadeUp && symbol.isTerm && !symbol.owner.isClass && !symbol.isOneOf(GivenOrImplicit)

  /** A name with its receiver and all its argument lists. Operand 0 is the receiver. */
  private def application(whole: Tree, at: Position, isImplied: Boolean = false): Unit =
    val (head, args) = (funPart(whole), termArgss(whole).flatten)
    val symbol = head.symbol
    head match
      case _: RefTree if !symbol.exists || symbol.is(Package) || isTemporary(symbol) =>
        (children(head) ++ args).foreach(walk(_, at.moved))
      case _: RefTree if symbol.name.is(DefaultGetterName) && symbols.written(symbol) == symbol =>
      case _: RefTree =>
        val node = reference(symbol, nameSpan(head), whole.tpe, at, isImplied || isPlumbing(head))
        for step <- symbols.exportPath(symbol) do reference(step, nameSpan(head), NoType, at.moved, isImplied = true)
        val first = if isLibraryExtension(symbol) then 0 else 1
        // ferritic has an assignment for a setter, and a path for an export.
        def operand(position: Int) = if symbol.isSetter || symbol.is(Exported) then at.moved else at.under(node, position)
        receiver(head, if first == 0 then at.moved else operand(0))
        val hasMessage = Set("require", "assert", "assume", "ensuring")(symbol.name.toString) && !symbol.isDefinedInCurrentRun
        for (arg, index) <- args.zipWithIndex do
          // ferritic has no use for a `ClassTag`, and passes none to what it has built in.
          val isClassTag = arg.tpe.derivesFrom(defn.ClassTagClass)
          val place = if isClassTag && !symbol.isDefinedInCurrentRun then at.moved else operand(first + index)
          val inside = if isClassTag then place.within("BuiltIn") else place
          walk(arg, if hasMessage && index == 1 then inside.within("Message") else inside)
        if symbol == defn.Any_isInstanceOf || symbol == defn.Any_asInstanceOf then
          for tested <- typeArgss(whole).flatten do
            val isUpcast = symbol == defn.Any_asInstanceOf && children(head).forall(_.tpe <:< tested.tpe)
            typeTest(tested, if isUpcast then at.moved.implied else at.moved)
      case _ => (head :: args).foreach(walk(_, at))

  /** Whether desugaring made up a name, as in the tuple that `val (a, b) = ..` builds and then takes apart. */
  private def isPlumbing(name: Tree): Boolean =
    val symbol = name.symbol
    def isBinder = symbol.is(Case, butNot = GivenOrImplicit) && !symbol.owner.isClass
    def isSpelled = name.source.content.slice(name.span.start, name.span.end).mkString.contains(symbol.name.toString)
    def isAtDefinition = symbol.isDefinedInCurrentRun && symbol.source == name.source && symbol.span.point == name.span.point
    name match
      case Select(tuple: Ident, _) if isTemporary(tuple.symbol) && symbol.name.isSelectorName => true
      case _ if symbol.name.is(DefaultGetterName) => true
      case _ => name.span.exists && symbol.span.exists && (isAtDefinition || isBinder && !isSpelled)

  /** `apply` and the methods of a `for` are not written, so they stand where their receiver ends. */
  private def nameSpan(head: Tree): Span = head match
    case select: Select if head.span.exists && head.span.isSourceDerived =>
      // A name may be longer than its text, as `unary_!` is.
      if head.span.contains(select.nameSpan) then select.nameSpan else Span(head.span.point)
    case _ => head.span

  private def receiver(head: Tree, at: Position): Unit = head match
    case Select(qualifier: RefTree, _) if qualifier.symbol.is(Package) =>
    case Select(qualifier: RefTree, _) if qualifier.symbol.is(Module) || isExportedObject(qualifier.symbol) =>
      reference(qualifier.symbol, qualifier.span, NoType, at, isImplied = true)
      receiver(qualifier, at.moved)
    case Select(qualifier, name) if name.toString.matches("copy(\\$default.*)?") && head.symbol.is(Synthetic) =>
      // ferritic builds the copy from fields, and need not read any.
      walk(qualifier, if isPath(qualifier) then at.moved.implied else at.moved)
    case Select(qualifier, _) => walk(qualifier, at)
    case _ => imported(head.tpe, head.span, at)

  private def isExportedObject(symbol: Symbol): Boolean = symbol.is(Exported) && symbols.written(symbol).is(Module)

  private def isPath(tree: Tree): Boolean = tree match
    case Select(qualifier, _) => !tree.symbol.isOneOf(Method | Lazy) && isPath(qualifier)
    case _: Ident => !tree.symbol.isOneOf(Method | Lazy)
    case _ => tree.isInstanceOf[This]

  /** The path from which a name was imported. */
  private def imported(name: Type, span: Span, at: Position): Unit = name match
    case name: TermRef =>
      name.prefix match
        case path: TermRef if !path.symbol.is(Package) =>
          imported(path, span, at.under(reference(path.symbol, span, NoType, at, isImplied = true), 0))
        case self: ThisType if self.cls.is(ModuleClass, butNot = Package) => reference(self.cls, span, NoType, at, isImplied = true)
        case _ =>
    case _ =>

  private def pattern(tree: Tree, at: Position): Unit = tree match
    case UnApply(extractor, implicits, parts) =>
      val head = funPart(extractor)
      reference(head.symbol, head.span, NoType, at)
      receiver(head, at)
      (termArgss(extractor).flatten ++ implicits).foreach(walk(_, at))
      parts.foreach(pattern(_, at))
    case Typed(inner: UnApply, _) => pattern(inner, at)
    case Typed(inner, tested) =>
      pattern(inner, at)
      typeTest(tested, at)
    case Bind(_, inner) => pattern(inner, at)
    case Alternative(alternatives) => alternatives.foreach(pattern(_, at))
    case Ident(name) if name.toString == "_" =>
    case _ => walk(tree, at)

  private def typeTest(tested: Tree, at: Position): Unit =
    val isEnumValue = tested.tpe.termSymbol.isAllOf(EnumValue)
    val symbol = if isEnumValue then tested.tpe.termSymbol else tested.tpe.widen.dealias.typeSymbol
    if symbol.isClass || isEnumValue then reference(symbol, tested.span, NoType, at, isImplied = tested.isInstanceOf[TypeTree])

  private def literal(value: Constant, tree: Tree, at: Position): Unit =
    val text = value.tag match
      case ByteTag | ShortTag | CharTag | IntTag | LongTag => value.longValue.toString
      case FloatTag | DoubleTag => java.lang.Double.doubleToLongBits(value.doubleValue).toString
      case StringTag => value.stringValue.map(_.toInt).mkString(" ")
      case _ => String.valueOf(value.value)
    if value.tag != UnitTag then add(Json.record("Literal" -> Json.text(text)), tree.span, tree.tpe, at, isImplied = true)

  /** The escapes in an interpolated string are still as they were written. */
  private def stringPart(part: Tree, at: Position): Unit = part match
    case Literal(Constant(text: String)) => literal(Constant(Try(StringContext.processEscapes(text)).getOrElse(text)), part, at)
    case _ => walk(part, at)

  private def construct(keyword: String, tree: Tree, operands: List[Tree], at: Position): Unit =
    val node = add(Json.record("Keyword" -> Json.text(keyword)), tree.span, NoType, at, isImplied = true)
    for (operand, index) <- operands.zipWithIndex do walk(operand, at.under(node, index))

  private def reference(symbol: Symbol, span: Span, result: Type, at: Position, isImplied: Boolean = false): Int =
    add(Json.record("Symbol" -> symbols.number(symbol)), span, result, at, isImplied)

  private def add(what: String, span: Span, result: Type, at: Position, isImplied: Boolean): Int =
    nodes += Json.record(
      "what" -> what,
      "span" -> Json.optional(Option.when(span.exists)(Json.list(List(span.start, span.end)))),
      "result" -> symbols.shape(result, depth = 1),
      "parent" -> at.parent,
      "is_implied" -> (isImplied || at.isImplied),
      "unread" -> Json.optional(at.unread.map(Json.text)))
    nodes.length - 1
