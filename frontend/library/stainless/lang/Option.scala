package stainless.lang

import stainless.annotation._

/** A value that may be absent. The type is invariant, so absence is written `None[T]()`. */
sealed abstract class Option[T] {
  def isEmpty: Boolean = this match {
    case None() => true
    case Some(_) => false
  }

  def isDefined: Boolean = !isEmpty

  def nonEmpty: Boolean = !isEmpty

  def get: T = {
    require(isDefined)
    this match {
      case Some(value) => value
    }
  }

  def getOrElse(default: => T): T = this match {
    case None() => default
    case Some(value) => value
  }

  def orElse(or: => Option[T]): Option[T] = {
    if (isEmpty) or else this
  }.ensuring(res => res.isDefined == (isDefined || or.isDefined))

  def map[R](f: T => R): Option[R] = {
    this match {
      case None() => None[R]()
      case Some(value) => Some[R](f(value))
    }
  }.ensuring(res => res.isDefined == isDefined)

  def flatMap[R](f: T => Option[R]): Option[R] = this match {
    case None() => None[R]()
    case Some(value) => f(value)
  }

  def filter(p: T => Boolean): Option[T] = this match {
    case None() => this
    case Some(value) => if (p(value)) this else None[T]()
  }

  /** What `for (case p <- this)` starts with: it gives what `p` binds, for each item that matches. */
  def withCase[R](pick: T => Option[R]): Option[R] = flatMap[R](pick)

  def withFilter(p: T => Boolean): Option[T] = filter(p)

  def forall(p: T => Boolean): Boolean = this match {
    case None() => true
    case Some(value) => p(value)
  }

  def exists(p: T => Boolean): Boolean = this match {
    case None() => false
    case Some(value) => p(value)
  }

  def toSet: Set[T] = this match {
    case None() => Set[T]()
    case Some(value) => Set[T](value)
  }
}

case class Some[T](v: T) extends Option[T]

case class None[T]() extends Option[T]

object Option {
  /** Wraps a value from unverified code. It may be `null`, so a proof must allow for both outcomes. */
  @extern @pure
  def apply[A](x: A): Option[A] = {
    (??? : Option[A])
  }.ensuring(res => res == None[A]() || res == Some[A](x))
}
