// expect: valid
// The state monad obeys the monad laws and the laws of `get` and `put`. Two actions count as equal
// when they agree on every initial state. A counter in the monad then numbers the leaves of a tree.
import stainless.lang._

object StateMonad {
  case class Step[S, A](value: A, state: S)

  case class Action[S, A](run: S => Step[S, A]) {
    def flatMap[B](next: A => Action[S, B]): Action[S, B] = Action[S, B] { (state: S) =>
      val step = run(state)
      next(step.value).run(step.state)
    }

    def map[B](f: A => B): Action[S, B] = Action[S, B] { (state: S) =>
      val step = run(state)
      Step[S, B](f(step.value), step.state)
    }
  }

  def done[S, A](value: A): Action[S, A] = Action[S, A]((state: S) => Step[S, A](value, state))

  def get[S]: Action[S, S] = Action[S, S]((state: S) => Step[S, S](state, state))

  def put[S](next: S): Action[S, Unit] = Action[S, Unit]((state: S) => Step[S, Unit]((), next))

  def leftUnit[S, A, B](value: A, f: A => Action[S, B], state: S): Boolean = {
    done[S, A](value).flatMap(f).run(state) == f(value).run(state)
  }.holds

  def rightUnit[S, A](action: Action[S, A], state: S): Boolean = {
    action.flatMap((value: A) => done[S, A](value)).run(state) == action.run(state)
  }.holds

  def associative[S, A, B, C](action: Action[S, A], f: A => Action[S, B], g: B => Action[S, C], state: S): Boolean = {
    action.flatMap(f).flatMap(g).run(state) == action.flatMap((value: A) => f(value).flatMap(g)).run(state)
  }.holds

  def putWhatWasGot[S](state: S): Boolean = {
    get[S].flatMap((seen: S) => put(seen)).run(state) == done[S, Unit](()).run(state)
  }.holds

  def getWhatWasPut[S](next: S, state: S): Boolean = {
    put(next).flatMap((ignored: Unit) => get[S]).run(state) == Step[S, S](next, next)
  }.holds

  def lastPutWins[S](first: S, second: S, state: S): Boolean = {
    put(first).flatMap((ignored: Unit) => put(second)).run(state) == put(second).run(state)
  }.holds

  sealed abstract class Tree
  case class Leaf(label: BigInt) extends Tree
  case class Fork(left: Tree, right: Tree) extends Tree

  def width(tree: Tree): BigInt = {
    decreases(tree)
    tree match {
      case Leaf(_) => BigInt(1)
      case Fork(left, right) => width(left) + width(right)
    }
  }

  def numberedFrom(tree: Tree, first: BigInt): Boolean = {
    decreases(tree)
    tree match {
      case Leaf(label) => label == first
      case Fork(left, right) => numberedFrom(left, first) && numberedFrom(right, first + width(left))
    }
  }

  def fresh: Action[BigInt, BigInt] = Action[BigInt, BigInt]((next: BigInt) => Step[BigInt, BigInt](next, next + 1))

  def number(tree: Tree): Action[BigInt, Tree] = {
    decreases(tree)
    tree match {
      case Leaf(_) => fresh.map[Tree]((label: BigInt) => Leaf(label))
      case Fork(left, right) =>
        val second = number(right)
        number(left).flatMap[Tree]((a: Tree) => second.map[Tree]((b: Tree) => Fork(a, b)))
    }
  }

  def numbersAreConsecutive(tree: Tree, first: BigInt): Unit = {
    decreases(tree)
    tree match {
      case Leaf(_) => ()
      case Fork(left, right) =>
        numbersAreConsecutive(left, first)
        numbersAreConsecutive(right, first + width(left))
    }
  }.ensuring { _ =>
    val step = number(tree).run(first)
    numberedFrom(step.value, first) && width(step.value) == width(tree) && step.state == first + width(tree)
  }
}
