// expect: valid
// An abstract interpreter bounds the value of an expression without running it. The bounds are sound,
// and an optimiser that trusts them to remove dead branches keeps the meaning.
import stainless.lang._
import stainless.math.{max, min}

object IntervalAnalysis {
  sealed abstract class Expr
  case object Input extends Expr
  case class Literal(value: BigInt) extends Expr
  case class Plus(left: Expr, right: Expr) extends Expr
  case class Minus(left: Expr, right: Expr) extends Expr
  case class IfNegative(test: Expr, yes: Expr, no: Expr) extends Expr

  def evaluate(expr: Expr, input: BigInt): BigInt = {
    decreases(expr)
    expr match {
      case Input => input
      case Literal(value) => value
      case Plus(left, right) => evaluate(left, input) + evaluate(right, input)
      case Minus(left, right) => evaluate(left, input) - evaluate(right, input)
      case IfNegative(test, yes, no) => if (evaluate(test, input) < 0) evaluate(yes, input) else evaluate(no, input)
    }
  }

  case class Interval(low: BigInt, high: BigInt) {
    def contains(x: BigInt): Boolean = low <= x && x <= high

    def +(that: Interval): Interval = Interval(low + that.low, high + that.high)

    def -(that: Interval): Interval = Interval(low - that.high, high - that.low)

    def hull(that: Interval): Interval = Interval(min(low, that.low), max(high, that.high))
  }

  def analyse(expr: Expr, inputs: Interval): Interval = {
    decreases(expr)
    expr match {
      case Input => inputs
      case Literal(value) => Interval(value, value)
      case Plus(left, right) => analyse(left, inputs) + analyse(right, inputs)
      case Minus(left, right) => analyse(left, inputs) - analyse(right, inputs)
      case IfNegative(test, yes, no) =>
        val tested = analyse(test, inputs)
        if (tested.high < 0) analyse(yes, inputs)
        else if (tested.low >= 0) analyse(no, inputs)
        else analyse(yes, inputs).hull(analyse(no, inputs))
    }
  }

  def analysisIsSound(expr: Expr, inputs: Interval, input: BigInt): Unit = {
    require(inputs.contains(input))
    decreases(expr)
    expr match {
      case Plus(left, right) =>
        analysisIsSound(left, inputs, input)
        analysisIsSound(right, inputs, input)
      case Minus(left, right) =>
        analysisIsSound(left, inputs, input)
        analysisIsSound(right, inputs, input)
      case IfNegative(test, yes, no) =>
        analysisIsSound(test, inputs, input)
        analysisIsSound(yes, inputs, input)
        analysisIsSound(no, inputs, input)
      case _ => ()
    }
  }.ensuring(_ => analyse(expr, inputs).contains(evaluate(expr, input)))

  def prune(expr: Expr, inputs: Interval): Expr = {
    decreases(expr)
    expr match {
      case Plus(left, right) => Plus(prune(left, inputs), prune(right, inputs))
      case Minus(left, right) => Minus(prune(left, inputs), prune(right, inputs))
      case IfNegative(test, yes, no) =>
        val tested = analyse(test, inputs)
        if (tested.high < 0) prune(yes, inputs)
        else if (tested.low >= 0) prune(no, inputs)
        else IfNegative(prune(test, inputs), prune(yes, inputs), prune(no, inputs))
      case _ => expr
    }
  }

  def pruningKeepsMeaning(expr: Expr, inputs: Interval, input: BigInt): Unit = {
    require(inputs.contains(input))
    decreases(expr)
    expr match {
      case Plus(left, right) =>
        pruningKeepsMeaning(left, inputs, input)
        pruningKeepsMeaning(right, inputs, input)
      case Minus(left, right) =>
        pruningKeepsMeaning(left, inputs, input)
        pruningKeepsMeaning(right, inputs, input)
      case IfNegative(test, yes, no) =>
        analysisIsSound(test, inputs, input)
        pruningKeepsMeaning(test, inputs, input)
        pruningKeepsMeaning(yes, inputs, input)
        pruningKeepsMeaning(no, inputs, input)
      case _ => ()
    }
  }.ensuring(_ => evaluate(prune(expr, inputs), input) == evaluate(expr, input))
}
