package stainless.lang

import stainless.annotation._

abstract class Exception extends Throwable

@extern @pure def Exception(msg: String): Exception = new Exception {}

/** A result, or the exception that stood in its way. */
sealed abstract class Try[T] {
  def map[U](f: T => U): Try[U] = this match {
    case Success(t) => Success(f(t))
    case Failure(exc) => Failure(exc)
  }

  def flatMap[U](f: T => Try[U]): Try[U] = this match {
    case Success(t) => f(t)
    case Failure(exc) => Failure(exc)
  }
}

case class Success[T](t: T) extends Try[T]

case class Failure[T](exc: Exception) extends Try[T]
