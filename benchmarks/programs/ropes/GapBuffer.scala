// expect: valid
// The buffer of a text editor, split at the cursor. Moving never changes the text, typing inserts at
// the cursor, and any series of edits can be undone exactly.
import stainless.collection.*
import stainless.lang.*

object GapBuffer:
  /** `before` is held in reverse, so that both lists start at the cursor. */
  case class Buffer(before: List[Char], after: List[Char])

  enum Edit:
    case Stay
    case Back
    case Forward
    case Erase
    case Write(letter: Char)
  import Edit.*

  def text(buffer: Buffer): List[Char] = buffer.before.reverse ++ buffer.after

  def cursor(buffer: Buffer): BigInt = buffer.before.size

  /** An edit that is impossible at this end of the text does nothing. */
  def perform(buffer: Buffer, edit: Edit): Buffer = (edit, buffer.before, buffer.after) match
    case (Back, Cons(letter, before), after) => Buffer(before, letter :: after)
    case (Forward, before, Cons(letter, after)) => Buffer(letter :: before, after)
    case (Erase, Cons(_, before), after) => Buffer(before, after)
    case (Write(letter), before, after) => Buffer(letter :: before, after)
    case _ => buffer

  def crossCursor(before: List[Char], letter: Char, after: List[Char]): Unit = {
    assert(ListSpecs.appendAssoc(before.reverse, List(letter), after))
  }.ensuring(_ => text(Buffer(letter :: before, after)) == text(Buffer(before, letter :: after)))

  def movingKeepsText(buffer: Buffer): Unit = {
    if buffer.before.nonEmpty then crossCursor(buffer.before.tail, buffer.before.head, buffer.after)
    if buffer.after.nonEmpty then crossCursor(buffer.before, buffer.after.head, buffer.after.tail)
  }.ensuring(_ => text(perform(buffer, Back)) == text(buffer) && text(perform(buffer, Forward)) == text(buffer))

  def writingInserts(buffer: Buffer, letter: Char): Unit = {
    crossCursor(buffer.before, letter, buffer.after)
    assert(ListSpecs.appendTakeDrop(buffer.before.reverse, buffer.after, cursor(buffer)))
  }.ensuring { _ =>
    val position = cursor(buffer)
    text(perform(buffer, Write(letter))) == text(buffer).take(position) ++ (letter :: text(buffer).drop(position))
  }

  def home(buffer: Buffer): Buffer = {
    decreases(cursor(buffer))
    if buffer.before.isEmpty then buffer
    else
      movingKeepsText(buffer)
      home(perform(buffer, Back))
  }.ensuring(res => cursor(res) == 0 && text(res) == text(buffer))

  def inverse(buffer: Buffer, edit: Edit): Edit = {
    edit match
      case Back if buffer.before.nonEmpty => Forward
      case Forward if buffer.after.nonEmpty => Back
      case Erase if buffer.before.nonEmpty => Write(buffer.before.head)
      case Write(_) => Erase
      case _ => Stay
  }.ensuring(res => perform(perform(buffer, edit), res) == buffer)

  def performAll(buffer: Buffer, edits: List[Edit]): Buffer =
    decreases(edits)
    edits match
      case Nil() => buffer
      case Cons(edit, rest) => performAll(perform(buffer, edit), rest)

  /** Pushes the inverse of each edit onto `history`. */
  def record(buffer: Buffer, edits: List[Edit], history: List[Edit]): List[Edit] = {
    decreases(edits)
    edits match
      case Nil() => history
      case Cons(edit, rest) => record(perform(buffer, edit), rest, inverse(buffer, edit) :: history)
  }.ensuring(res => performAll(performAll(buffer, edits), res) == performAll(buffer, history))

  def undoRestores(buffer: Buffer, edits: List[Edit]): Boolean = {
    performAll(performAll(buffer, edits), record(buffer, edits, Nil[Edit]())) == buffer
  }.holds
