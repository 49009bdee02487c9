package stainless.lang

import stainless.collection.{Cons, List, Nil}

/** One of two values. `map`, `flatMap` and the tests look at the right one. */
sealed abstract class Either[A, B] {
  def isLeft: Boolean = this match {
    case Left(_) => true
    case Right(_) => false
  }

  def isRight: Boolean = this match {
    case Left(_) => false
    case Right(_) => true
  }

  def get: B = {
    require(isRight)
    this match {
      case Right(value) => value
    }
  }

  def swap: Either[B, A] = this match {
    case Left(value) => Right[B, A](value)
    case Right(value) => Left[B, A](value)
  }

  def fold[C](fa: A => C, fb: B => C): C = this match {
    case Left(value) => fa(value)
    case Right(value) => fb(value)
  }

  def map[C](f: B => C): Either[A, C] = this match {
    case Left(value) => Left[A, C](value)
    case Right(value) => Right[A, C](f(value))
  }

  def flatMap[C](f: B => Either[A, C]): Either[A, C] = this match {
    case Left(value) => Left[A, C](value)
    case Right(value) => f(value)
  }

  def orElse(or: => Either[A, B]): Either[A, B] = if (isRight) this else or

  /** Acts on the left value, as in Stainless and unlike in Scala's own library. */
  def foreach[U](f: A => U): Unit = left.foreach[U](f)

  /** Gives the left value, as in Stainless and unlike in Scala's own library. */
  def getOrElse(or: => A): A = this match {
    case Left(value) => value
    case Right(_) => or
  }

  def contains[B1 >: B](elem: B1): Boolean = this match {
    case Left(_) => false
    case Right(value) => (value: B1) == elem
  }

  def forall(f: B => Boolean): Boolean = this match {
    case Left(_) => true
    case Right(value) => f(value)
  }

  def exists(p: B => Boolean): Boolean = this match {
    case Left(_) => false
    case Right(value) => p(value)
  }

  def filterOrElse(p: B => Boolean, zero: => A): Either[A, B] =
    if (forall(p)) this else Left[A, B](zero)

  def toOption: Option[B] = this match {
    case Left(_) => None[B]()
    case Right(value) => Some[B](value)
  }

  def toList: List[B] = this match {
    case Left(_) => Nil[B]()
    case Right(value) => Cons[B](value, Nil[B]())
  }

  def left: Either.LeftProjection[A, B] = Either.LeftProjection[A, B](this)
}

case class Left[A, B](content: A) extends Either[A, B]

case class Right[A, B](content: B) extends Either[A, B]

object Either {
  /** A view of `e` whose operations look at the left value. */
  case class LeftProjection[A, B](e: Either[A, B]) {
    def foreach[U](f: A => U): Unit = e match {
      case Left(value) =>
        f(value)
        ()
      case Right(_) => ()
    }

    def getOrElse(or: => A): A = e.getOrElse(or)

    def forall(p: A => Boolean): Boolean = e.swap.forall(p)

    def exists(p: A => Boolean): Boolean = e.swap.exists(p)

    def map[A1](f: A => A1): Either[A1, B] = e.swap.map[A1](f).swap

    def flatMap[A1](f: A => Either[A1, B]): Either[A1, B] = e match {
      case Left(value) => f(value)
      case Right(value) => Right[A1, B](value)
    }

    def filterToOption[B1](p: A => Boolean): Option[Either[A, B1]] = e match {
      case Left(value) if p(value) => Some[Either[A, B1]](Left[A, B1](value))
      case _ => None[Either[A, B1]]()
    }

    def toOption: Option[A] = e.swap.toOption

    def toList: List[A] = e.swap.toList
  }

  implicit class MergeableEither[A](e: Either[A, A]) {
    def merge: A = e match {
      case Left(value) => value
      case Right(value) => value
    }
  }

  implicit class FlattenableEither[A, B](e: Either[Either[A, B], B]) {
    def flatten: Either[A, B] = e match {
      case Left(inner) => inner
      case Right(value) => Right[A, B](value)
    }
  }
}
