package stainless.collection

/** A map that is defined for every key, held as a function. */
case class CMap[A, B](f: A => B) {
  def apply(k: A): B = f(k)

  def contains(k: A): Boolean = true

  def getOrElse(k: A, v: B): B = f(k)

  def updated(k: A, v: B): CMap[A, B] = CMap[A, B]((key: A) => if (key == k) v else f(key))
}
