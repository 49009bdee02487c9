package scala

/** The methods that take code are expanded at each call, so that code is checked only where it runs. */
sealed abstract class Option[+A] extends IterableOnce[A] {
  def isEmpty: Boolean = this match {
    case None => true
    case _ => false
  }

  def isDefined: Boolean = this match {
    case None => false
    case _ => true
  }

  def nonEmpty: Boolean = isDefined

  def get: A = {
    require(isDefined)
    this match { case Some(value) => value }
  }

  def toList: List[A] = if (isEmpty) Nil else new ::(get, Nil)
  def iterator: Iterator[A] = new Iterator(toList)
  def contains[B >: A](elem: B): Boolean = isDefined && (get: B) == elem
  def zip[B](that: Option[B]): Option[(A, B)] = if (isEmpty || that.isEmpty) None else Some((get, that.get))

  inline def getOrElse[B >: A](default: => B): B = this match {
    case Some(value) => value
    case _ => default
  }

  inline def orElse[B >: A](alternative: => Option[B]): Option[B] = this match {
    case Some(value) => Some[B](value)
    case _ => alternative
  }

  inline def fold[B](ifEmpty: => B)(f: A => B): B = this match {
    case Some(value) => f(value)
    case _ => ifEmpty
  }

  inline def map[B](f: A => B): Option[B] = this match {
    case Some(value) => Some(f(value))
    case _ => None
  }

  inline def flatMap[B](f: A => Option[B]): Option[B] = this match {
    case Some(value) => f(value)
    case _ => None
  }

  inline def filter(p: A => Boolean): Option[A] = this match {
    case Some(value) => if (p(value)) this else None
    case _ => None
  }

  inline def filterNot(p: A => Boolean): Option[A] = this match {
    case Some(value) => if (p(value)) None else this
    case _ => None
  }

  inline def exists(p: A => Boolean): Boolean = this match {
    case Some(value) => p(value)
    case _ => false
  }

  inline def forall(p: A => Boolean): Boolean = this match {
    case Some(value) => p(value)
    case _ => true
  }

  inline def toRight[X](left: => X): Either[X, A] = this match {
    case Some(value) => Right(value)
    case _ => Left(left)
  }

  inline def toLeft[X](right: => X): Either[A, X] = this match {
    case Some(value) => Left(value)
    case _ => Right(right)
  }

  @primitive("syntax.foreach") def foreach[U](f: A => U): Unit
  @primitive("syntax.withFilter") def withFilter(p: A => Boolean): Option[A]
  @primitive("syntax.collect") def collect[B](cases: A => B): Option[B]
  private[scala] inline def mapOption[B](f: A => Option[B]): Option[B] = flatMap(f)

  /** What `for (case pattern <- option)` calls. */
  def withCase[B](pick: A => stainless.lang.Option[B]): Option[B] = flatMap { value =>
    val picked = pick(value)
    if (picked.isEmpty) None else Some(picked.get)
  }
}

case object None extends Option[Nothing]

final case class Some[+A](value: A) extends Option[A]

object Option {
  /** No value that verified code handles is `null`. */
  def apply[A](x: A): Option[A] = Some(x)
  def empty[A]: Option[A] = None

  inline def when[A](cond: Boolean)(a: => A): Option[A] = if (cond) Some(a) else None
  inline def unless[A](cond: Boolean)(a: => A): Option[A] = if (cond) None else Some(a)

  extension [A](nested: Option[Option[A]]) def flatten: Option[A] = if (nested.isEmpty) None else nested.get
}
