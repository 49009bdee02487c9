// expect: valid
// A monad for computations that write a log and may fail. It obeys the monad laws, a failure skips
// all that follows it, and nothing that was logged is ever lost.
import stainless.collection.*
import stainless.lang.*

object LoggedResults:
  enum Outcome[A]:
    case Passed(value: A)
    case Failed(code: BigInt)
  import Outcome.*

  case class Logged[A](log: List[BigInt], outcome: Outcome[A])

  def succeed[A](value: A): Logged[A] = Logged[A](Nil[BigInt](), Passed[A](value))

  def fail[A](code: BigInt): Logged[A] = Logged[A](Nil[BigInt](), Failed[A](code))

  def passed[A](logged: Logged[A]): Boolean = logged.outcome match
    case Passed(_) => true
    case Failed(_) => false

  def bind[A, B](first: Logged[A], next: A => Logged[B]): Logged[B] = first.outcome match
    case Failed(code) => Logged[B](first.log, Failed[B](code))
    case Passed(value) =>
      val second = next(value)
      Logged[B](first.log ++ second.log, second.outcome)

  def recover[A](first: Logged[A], handler: BigInt => Logged[A]): Logged[A] = first.outcome match
    case Passed(_) => first
    case Failed(code) =>
      val second = handler(code)
      Logged[A](first.log ++ second.log, second.outcome)

  def leftUnit[A, B](value: A, f: A => Logged[B]): Boolean = {
    bind(succeed(value), f) == f(value)
  }.holds

  def rightUnit[A](logged: Logged[A]): Boolean = {
    bind(logged, (value: A) => succeed(value)) == logged
  }.holds

  def associative[A, B, C](first: Logged[A], f: A => Logged[B], g: B => Logged[C]): Unit = {
    first.outcome match
      case Failed(_) => ()
      case Passed(a) =>
        f(a).outcome match
          case Failed(_) => ()
          case Passed(b) => assert(ListSpecs.appendAssoc(first.log, f(a).log, g(b).log))
  }.ensuring(_ => bind(bind(first, f), g) == bind(first, (a: A) => bind(f(a), g)))

  def failureSkips[A, B](code: BigInt, f: A => Logged[B]): Boolean = {
    bind(fail[A](code), f) == fail[B](code)
  }.holds

  def failureIsHandled[A](code: BigInt, handler: BigInt => Logged[A]): Boolean = {
    recover(fail[A](code), handler) == handler(code)
  }.holds

  def rethrowingChangesNothing[A](logged: Logged[A]): Boolean = {
    recover(logged, (code: BigInt) => fail[A](code)) == logged
  }.holds

  def prefixOfAppend(a: List[BigInt], b: List[BigInt]): Unit = {
    decreases(a)
    if a.nonEmpty then prefixOfAppend(a.tail, b)
  }.ensuring(_ => ListSpecs.isPrefix(a, a ++ b))

  def logOnlyGrows[A, B](first: Logged[A], next: A => Logged[B]): Unit = {
    first.outcome match
      case Failed(_) => prefixOfAppend(first.log, Nil[BigInt]())
      case Passed(value) => prefixOfAppend(first.log, next(value).log)
  }.ensuring(_ => ListSpecs.isPrefix(first.log, bind(first, next).log))

  /** Runs `check` on each item, up to the first failure. */
  def checkAll[A](items: List[A], check: A => Logged[Unit]): Logged[Unit] =
    decreases(items)
    items match
      case Nil() => succeed[Unit](())
      case Cons(item, rest) => bind[Unit, Unit](check(item), (ignored: Unit) => checkAll(rest, check))

  def passesWhenAllDo[A](items: List[A], check: A => Logged[Unit]): Unit = {
    decreases(items)
    if items.nonEmpty then passesWhenAllDo(items.tail, check)
  }.ensuring(_ => passed(checkAll(items, check)) == items.forall((item: A) => passed(check(item))))
