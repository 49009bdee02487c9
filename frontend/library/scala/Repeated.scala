package scala

import stainless.annotation._
import stainless.lang._

/** What a repeated parameter holds. It has the part of `Seq`'s interface that needs no other collection. */
sealed abstract class Repeated[T] {
  def isEmpty: Boolean = this.isInstanceOf[Repeated.End[T]]
  def nonEmpty: Boolean = !isEmpty

  def head: T = {
    require(nonEmpty)
    this.asInstanceOf[Repeated.More[T]].first
  }

  def tail: Repeated[T] = {
    require(nonEmpty)
    this.asInstanceOf[Repeated.More[T]].rest
  }

  // The JVM has no longer sequence.
  def length: Int = {
    decreases(this)
    if (isEmpty) 0 else (tail.length min Int.MaxValue - 1) + 1
  }.ensuring(_ >= 0)

  def size: Int = length

  def apply(index: Int): T = {
    require(0 <= index && index < length)
    decreases(this)
    if (index == 0) head else tail.apply(index - 1)
  }

  def foldLeft[R](start: R)(step: (R, T) => R): R = {
    decreases(this)
    if (isEmpty) start else tail.foldLeft(step(start, head))(step)
  }

  def foldRight[R](start: R)(step: (T, R) => R): R = {
    decreases(this)
    if (isEmpty) start else step(head, tail.foldRight(start)(step))
  }

  def map[R](f: T => R): Repeated[R] = {
    decreases(this)
    if (isEmpty) Repeated.End[R]() else Repeated.More(f(head), tail.map(f))
  }

  def forall(p: T => Boolean): Boolean = {
    decreases(this)
    isEmpty || p(head) && tail.forall(p)
  }

  def exists(p: T => Boolean): Boolean = !forall(x => !p(x))
}

object Repeated {
  case class End[T]() extends Repeated[T]
  case class More[T](first: T, rest: Repeated[T]) extends Repeated[T]

  @primitive("list.of") def of[T](items: T*): Repeated[T]
}
