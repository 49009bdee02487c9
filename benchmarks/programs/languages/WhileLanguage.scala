// expect: valid
// An interpreter for a language with loops. A program may diverge, so the interpreter takes fuel.
// More fuel never changes a result, and a variable that is never assigned keeps its value.
import stainless.lang._

object WhileLanguage {
  sealed abstract class Expr
  case class Literal(value: BigInt) extends Expr
  case class Variable(name: BigInt) extends Expr
  case class Plus(left: Expr, right: Expr) extends Expr

  sealed abstract class Command
  case object Skip extends Command
  case class Assign(name: BigInt, value: Expr) extends Command
  case class Sequence(first: Command, second: Command) extends Command
  case class WhilePositive(condition: Expr, body: Command) extends Command

  sealed abstract class Result
  case object OutOfFuel extends Result
  case class Finished(store: Map[BigInt, BigInt]) extends Result

  def evaluate(expr: Expr, store: Map[BigInt, BigInt]): BigInt = {
    decreases(expr)
    expr match {
      case Literal(value) => value
      case Variable(name) => store.getOrElse(name, BigInt(0))
      case Plus(left, right) => evaluate(left, store) + evaluate(right, store)
    }
  }

  /** Fuel bounds the depth of the evaluation. */
  def run(command: Command, store: Map[BigInt, BigInt], fuel: BigInt): Result = {
    require(fuel >= 0)
    decreases(fuel)
    if (fuel == 0) OutOfFuel
    else {
      command match {
        case Skip => Finished(store)
        case Assign(name, value) => Finished(store.updated(name, evaluate(value, store)))
        case Sequence(first, second) =>
          run(first, store, fuel - 1) match {
            case OutOfFuel => OutOfFuel
            case Finished(halfway) => run(second, halfway, fuel - 1)
          }
        case WhilePositive(condition, body) =>
          if (evaluate(condition, store) > 0) run(Sequence(body, command), store, fuel - 1) else Finished(store)
      }
    }
  }

  def moreFuelSameResult(command: Command, store: Map[BigInt, BigInt], fuel: BigInt, more: BigInt): Unit = {
    require(0 <= fuel && fuel <= more && run(command, store, fuel) != OutOfFuel)
    decreases(fuel)
    command match {
      case Sequence(first, second) =>
        moreFuelSameResult(first, store, fuel - 1, more - 1)
        run(first, store, fuel - 1) match {
          case Finished(halfway) => moreFuelSameResult(second, halfway, fuel - 1, more - 1)
        }
      case WhilePositive(condition, body) if evaluate(condition, store) > 0 =>
        moreFuelSameResult(Sequence(body, command), store, fuel - 1, more - 1)
      case _ => ()
    }
  }.ensuring(_ => run(command, store, more) == run(command, store, fuel))

  def deterministic(command: Command, store: Map[BigInt, BigInt], a: BigInt, b: BigInt): Unit = {
    require(a >= 0 && b >= 0 && run(command, store, a) != OutOfFuel && run(command, store, b) != OutOfFuel)
    if (a <= b) moreFuelSameResult(command, store, a, b) else moreFuelSameResult(command, store, b, a)
  }.ensuring(_ => run(command, store, a) == run(command, store, b))

  def assigns(command: Command, name: BigInt): Boolean = {
    decreases(command)
    command match {
      case Skip => false
      case Assign(target, _) => target == name
      case Sequence(first, second) => assigns(first, name) || assigns(second, name)
      case WhilePositive(_, body) => assigns(body, name)
    }
  }

  def agreesOn(name: BigInt, store: Map[BigInt, BigInt], result: Result): Boolean = result match {
    case OutOfFuel => true
    case Finished(last) => last.get(name) == store.get(name)
  }

  def unassignedIsKept(command: Command, store: Map[BigInt, BigInt], fuel: BigInt, name: BigInt): Unit = {
    require(fuel >= 0 && !assigns(command, name))
    decreases(fuel)
    command match {
      case Sequence(first, second) if fuel > 0 =>
        unassignedIsKept(first, store, fuel - 1, name)
        run(first, store, fuel - 1) match {
          case OutOfFuel => ()
          case Finished(halfway) => unassignedIsKept(second, halfway, fuel - 1, name)
        }
      case WhilePositive(_, body) if fuel > 0 => unassignedIsKept(Sequence(body, command), store, fuel - 1, name)
      case _ => ()
    }
  }.ensuring(_ => agreesOn(name, store, run(command, store, fuel)))

  def spin: Command = WhilePositive(Literal(1), Skip)

  def spinNeverFinishes(store: Map[BigInt, BigInt], fuel: BigInt): Unit = {
    require(fuel >= 0)
    decreases(fuel)
    if (fuel >= 2) spinNeverFinishes(store, fuel - 2)
  }.ensuring(_ => run(spin, store, fuel) == OutOfFuel)
}
