// expect: valid
// Matching by derivatives. The operators mean what they should: alternation is union, negation is
// complement, and two matches in a row match the sequence, or the repetition.
import stainless.collection.*
import stainless.lang.*

object RegularExpressions:
  enum Regex:
    case Never
    case Blank
    case Letter(letter: Char)
    case Or(left: Regex, right: Regex)
    case Not(operand: Regex)
    case Then(first: Regex, second: Regex)
    case Star(body: Regex)
  import Regex.*

  def nullable(regex: Regex): Boolean =
    decreases(regex)
    regex match
      case Never => false
      case Blank => true
      case Letter(_) => false
      case Or(left, right) => nullable(left) || nullable(right)
      case Not(operand) => !nullable(operand)
      case Then(first, second) => nullable(first) && nullable(second)
      case Star(_) => true

  /** What must match the rest of a word that starts with `c`. */
  def derive(regex: Regex, c: Char): Regex =
    decreases(regex)
    regex match
      case Never => Never
      case Blank => Never
      case Letter(letter) => if letter == c then Blank else Never
      case Or(left, right) => Or(derive(left, c), derive(right, c))
      case Not(operand) => Not(derive(operand, c))
      case Then(first, second) =>
        Or(Then(derive(first, c), second), if nullable(first) then derive(second, c) else Never)
      case Star(body) => Then(derive(body, c), regex)

  def matches(regex: Regex, word: List[Char]): Boolean =
    decreases(word)
    word match
      case Nil() => nullable(regex)
      case Cons(c, rest) => matches(derive(regex, c), rest)

  def neverMatches(word: List[Char]): Unit = {
    decreases(word)
    if word.nonEmpty then neverMatches(word.tail)
  }.ensuring(_ => !matches(Never, word))

  def blankMatchesEmpty(word: List[Char]): Unit = {
    if word.nonEmpty then neverMatches(word.tail)
  }.ensuring(_ => matches(Blank, word) == word.isEmpty)

  def orIsUnion(left: Regex, right: Regex, word: List[Char]): Unit = {
    decreases(word)
    if word.nonEmpty then orIsUnion(derive(left, word.head), derive(right, word.head), word.tail)
  }.ensuring(_ => matches(Or(left, right), word) == (matches(left, word) || matches(right, word)))

  def notIsComplement(regex: Regex, word: List[Char]): Unit = {
    decreases(word)
    if word.nonEmpty then notIsComplement(derive(regex, word.head), word.tail)
  }.ensuring(_ => matches(Not(regex), word) == !matches(regex, word))

  def both(left: Regex, right: Regex): Regex = Not(Or(Not(left), Not(right)))

  def bothIsIntersection(left: Regex, right: Regex, word: List[Char]): Unit = {
    notIsComplement(Or(Not(left), Not(right)), word)
    orIsUnion(Not(left), Not(right), word)
    notIsComplement(left, word)
    notIsComplement(right, word)
  }.ensuring(_ => matches(both(left, right), word) == (matches(left, word) && matches(right, word)))

  def thenConcatenates(first: Regex, second: Regex, front: List[Char], back: List[Char]): Unit = {
    require(matches(first, front) && matches(second, back))
    decreases(front)
    (front, back) match
      case (Nil(), Nil()) => ()
      case (Nil(), Cons(c, rest)) => orIsUnion(Then(derive(first, c), second), derive(second, c), rest)
      case (Cons(c, rest), _) =>
        val skipped: Regex = if nullable(first) then derive(second, c) else Never
        thenConcatenates(derive(first, c), second, rest, back)
        orIsUnion(Then(derive(first, c), second), skipped, rest ++ back)
  }.ensuring(_ => matches(Then(first, second), front ++ back))

  def starRepeats(body: Regex, front: List[Char], back: List[Char]): Unit = {
    require(matches(body, front) && matches(Star(body), back))
    if front.nonEmpty then thenConcatenates(derive(body, front.head), Star(body), front.tail, back)
  }.ensuring(_ => matches(Star(body), front ++ back))

  def literal(word: List[Char]): Regex =
    decreases(word)
    word match
      case Nil() => Blank
      case Cons(c, rest) => Then(Letter(c), literal(rest))

  def literalMatchesItself(word: List[Char]): Unit = {
    decreases(word)
    word match
      case Nil() => ()
      case Cons(c, rest) =>
        literalMatchesItself(rest)
        thenConcatenates(Letter(c), literal(rest), List(c), rest)
  }.ensuring(_ => matches(literal(word), word))
