package scala

/** The methods that take code are expanded at each call, so that code is checked only where it runs. */
sealed abstract class Either[+A, +B] {
  def isLeft: Boolean = this match {
    case Left(_) => true
    case _ => false
  }

  def isRight: Boolean = !isLeft
  def swap: Either[B, A] = fold[Either[B, A]](Right(_), Left(_))
  def toOption: Option[B] = fold[Option[B]](_ => None, Some(_))
  def toSeq: Seq[B] = toOption.toList
  def contains[B1 >: B](elem: B1): Boolean = toOption.contains[B1](elem)

  inline def fold[C](fa: A => C, fb: B => C): C = this match {
    case Left(value) => fa(value)
    case Right(value) => fb(value)
  }

  inline def map[C](f: B => C): Either[A, C] = this match {
    case Left(value) => Left[A, C](value)
    case Right(value) => Right[A, C](f(value))
  }

  inline def flatMap[A1 >: A, C](f: B => Either[A1, C]): Either[A1, C] = this match {
    case Left(value) => Left[A1, C](value)
    case Right(value) => f(value)
  }

  inline def getOrElse[B1 >: B](or: => B1): B1 = this match {
    case Right(value) => value
    case _ => or
  }

  inline def orElse[A1 >: A, B1 >: B](or: => Either[A1, B1]): Either[A1, B1] = this match {
    case Right(value) => Right[A1, B1](value)
    case _ => or
  }

  inline def filterOrElse[A1 >: A](p: B => Boolean, zero: => A1): Either[A1, B] = this match {
    case Left(value) => Left[A1, B](value)
    case Right(value) => if (p(value)) Right[A1, B](value) else Left[A1, B](zero)
  }

  inline def exists(p: B => Boolean): Boolean = this match {
    case Right(value) => p(value)
    case _ => false
  }

  inline def forall(p: B => Boolean): Boolean = this match {
    case Right(value) => p(value)
    case _ => true
  }

  inline def foreach[U](f: B => U): Unit = this match {
    case Right(value) => f(value); ()
    case _ => ()
  }
}

final case class Left[+A, +B](value: A) extends Either[A, B]

final case class Right[+A, +B](value: B) extends Either[A, B]

object Either {
  inline def cond[A, B](test: Boolean, right: => B, left: => A): Either[A, B] =
    if (test) Right[A, B](right) else Left[A, B](left)

  extension [A](either: Either[A, A]) def merge: A = either.fold[A](value => value, value => value)
}
