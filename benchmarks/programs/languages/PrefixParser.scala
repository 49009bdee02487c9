// expect: valid
// A recursive-descent parser for prefix notation. It terminates because each call consumes a token.
// It reads back whatever the printer writes, and accepts nothing else.
import stainless.collection._
import stainless.lang._

object PrefixParser {
  sealed abstract class Expr
  case class Literal(value: BigInt) extends Expr
  case class Negation(operand: Expr) extends Expr
  case class Sum(left: Expr, right: Expr) extends Expr

  sealed abstract class Token
  case class Digits(value: BigInt) extends Token
  case object MinusSign extends Token
  case object PlusSign extends Token

  sealed abstract class Result
  case object Incomplete extends Result
  case class Parsed(expr: Expr, unread: List[Token]) extends Result

  def write(expr: Expr, after: List[Token]): List[Token] = {
    decreases(expr)
    expr match {
      case Literal(value) => Digits(value) :: after
      case Negation(operand) => MinusSign :: write(operand, after)
      case Sum(left, right) => PlusSign :: write(left, write(right, after))
    }
  }

  def consumed(tokens: List[Token], result: Result): Boolean = result match {
    case Incomplete => true
    case Parsed(_, unread) => unread.size < tokens.size
  }

  /** The second operand starts where the first ended, so termination rests on the postcondition. */
  def parse(tokens: List[Token]): Result = {
    decreases(tokens.size)
    tokens match {
      case Nil() => Incomplete
      case Cons(Digits(value), rest) => Parsed(Literal(value), rest)
      case Cons(MinusSign, rest) =>
        parse(rest) match {
          case Incomplete => Incomplete
          case Parsed(operand, unread) => Parsed(Negation(operand), unread)
        }
      case Cons(PlusSign, rest) =>
        parse(rest) match {
          case Incomplete => Incomplete
          case Parsed(left, middle) =>
            parse(middle) match {
              case Incomplete => Incomplete
              case Parsed(right, unread) => Parsed(Sum(left, right), unread)
            }
        }
    }
  }.ensuring(res => consumed(tokens, res))

  def parseAfterWrite(expr: Expr, after: List[Token]): Unit = {
    decreases(expr)
    expr match {
      case Literal(_) => ()
      case Negation(operand) => parseAfterWrite(operand, after)
      case Sum(left, right) =>
        parseAfterWrite(left, write(right, after))
        parseAfterWrite(right, after)
    }
  }.ensuring(_ => parse(write(expr, after)) == Parsed(expr, after))

  def accountsFor(tokens: List[Token], result: Result): Boolean = result match {
    case Incomplete => true
    case Parsed(expr, unread) => write(expr, unread) == tokens
  }

  def writeAfterParse(tokens: List[Token]): Unit = {
    decreases(tokens.size)
    tokens match {
      case Nil() => ()
      case Cons(_, rest) =>
        writeAfterParse(rest)
        parse(rest) match {
          case Incomplete => ()
          case Parsed(_, middle) => writeAfterParse(middle)
        }
    }
  }.ensuring(_ => accountsFor(tokens, parse(tokens)))

  def notationIsUnambiguous(a: Expr, b: Expr): Unit = {
    require(write(a, Nil[Token]()) == write(b, Nil[Token]()))
    parseAfterWrite(a, Nil[Token]())
    parseAfterWrite(b, Nil[Token]())
  }.ensuring(_ => a == b)
}
