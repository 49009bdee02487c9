package stainless.covcollection

import stainless.collection.{List => InvariantList}
import stainless.lang.{None => InvariantNone, Option => InvariantOption, Some => InvariantSome}

/** From the covariant collections to the invariant ones. */
object InvariantConversion {
  implicit class ToInvariantList[A](l: List[A]) {
    def toInvariantList: InvariantList[A] =
      l.foldRight[InvariantList[A]](InvariantList.empty[A])((first: A, rest: InvariantList[A]) => first :: rest)
  }

  implicit class ToInvariantOption[A](o: Option[A]) {
    def toInvariantOption: InvariantOption[A] = if (o.isEmpty) InvariantNone[A]() else InvariantSome[A](o.get)
  }
}
