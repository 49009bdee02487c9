package stainless.collection

import stainless.covcollection.{List => CovariantList}

/** From the invariant list to the covariant one. */
object CovariantConversion {
  implicit class ToCovariantList[A](l: List[A]) {
    def toCovariantList: CovariantList[A] =
      l.foldRight[CovariantList[A]](CovariantList.empty[A])((first: A, rest: CovariantList[A]) => first :: rest)
  }
}
