// expect: valid
// Lists are a functor and a monad with a zero and a sum: `map`, `flatMap`, `Nil` and `++` obey the
// laws on which rewriting a `for` expression relies.
import stainless.collection.*
import stainless.lang.*

object ListMonad:
  def unit[A]: A => List[A] = (x: A) => List(x)

  def identity[A]: A => A = (x: A) => x

  def compose[A, B, C](f: A => B, g: B => C): A => C = (x: A) => g(f(x))

  def kleisli[A, B, C](f: A => List[B], g: B => List[C]): A => List[C] = (x: A) => f(x).flatMap(g)

  // Functor

  def mapIdentity[A](list: List[A]): Unit = {
    decreases(list)
    if list.nonEmpty then mapIdentity(list.tail)
  }.ensuring(_ => list.map(identity[A]) == list)

  def mapComposition[A, B, C](list: List[A], f: A => B, g: B => C): Unit = {
    decreases(list)
    if list.nonEmpty then mapComposition(list.tail, f, g)
  }.ensuring(_ => list.map(f).map(g) == list.map(compose(f, g)))

  // Zero and sum

  def leftZero[A, B](f: A => List[B]): Boolean = {
    Nil[A]().flatMap(f).isEmpty
  }.holds

  def rightZero[A, B](list: List[A]): Unit = {
    decreases(list)
    if list.nonEmpty then rightZero[A, B](list.tail)
  }.ensuring(_ => list.flatMap[B]((x: A) => List.empty[B]).isEmpty)

  def distributes[A, B](a: List[A], b: List[A], f: A => List[B]): Unit = {
    decreases(a)
    a match
      case Nil() => ()
      case Cons(x, rest) =>
        distributes(rest, b, f)
        assert(ListSpecs.appendAssoc(f(x), rest.flatMap(f), b.flatMap(f)))
  }.ensuring(_ => (a ++ b).flatMap(f) == a.flatMap(f) ++ b.flatMap(f))

  // Monad

  def leftUnit[A, B](x: A, f: A => List[B]): Boolean = {
    List(x).flatMap(f) == f(x)
  }.holds

  def rightUnit[A](list: List[A]): Unit = {
    decreases(list)
    if list.nonEmpty then rightUnit(list.tail)
  }.ensuring(_ => list.flatMap(unit[A]) == list)

  def associative[A, B, C](list: List[A], f: A => List[B], g: B => List[C]): Unit = {
    decreases(list)
    list match
      case Nil() => ()
      case Cons(x, rest) =>
        distributes(f(x), rest.flatMap(f), g)
        associative(rest, f, g)
  }.ensuring(_ => list.flatMap(f).flatMap(g) == list.flatMap(kleisli(f, g)))

  // The other operations are determined by the monad.

  def flatMapIsFlattenedMap[A, B](list: List[A], f: A => List[B]): Unit = {
    decreases(list)
    if list.nonEmpty then flatMapIsFlattenedMap(list.tail, f)
  }.ensuring(_ => list.flatMap(f) == ListOps.flatten(list.map(f)))

  def guard[A](p: A => Boolean): A => List[A] = (x: A) => if p(x) then List(x) else List.empty[A]

  def filterIsGuard[A](list: List[A], p: A => Boolean): Unit = {
    decreases(list)
    if list.nonEmpty then filterIsGuard(list.tail, p)
  }.ensuring(_ => list.filter(p) == list.flatMap(guard(p)))
