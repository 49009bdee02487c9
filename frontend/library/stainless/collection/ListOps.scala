package stainless.collection

import stainless.lang._

/** Operations that only lists of certain elements have. */
object ListOps {
  def flatten[T](ls: List[List[T]]): List[T] = {
    decreases(ls)
    ls match {
      case Nil() => Nil[T]()
      case Cons(first, rest) => first ++ flatten[T](rest)
    }
  }

  def noDuplicate[T](l: List[T]): Boolean = {
    decreases(l)
    l match {
      case Nil() => true
      case Cons(first, rest) => !rest.contains(first) && noDuplicate[T](rest)
    }
  }

  def toMap[K, V](l: List[(K, V)]): Map[K, V] = Map.fromList[K, V](l)

  def sum(l: List[BigInt]): BigInt = l.foldLeft[BigInt](BigInt(0))((total: BigInt, n: BigInt) => total + n)

  def isSorted(ls: List[BigInt]): Boolean = {
    decreases(ls)
    ls match {
      case Nil() => true
      case Cons(_, Nil()) => true
      case Cons(first, rest @ Cons(second, _)) => first <= second && isSorted(rest)
    }
  }

  def sorted(ls: List[BigInt]): List[BigInt] = {
    decreases(ls)
    ls match {
      case Nil() => Nil[BigInt]()
      case Cons(first, rest) => insertInOrder(sorted(rest), first)
    }
  }.ensuring(res => isSorted(res))

  private def insertInOrder(ls: List[BigInt], n: BigInt): List[BigInt] = {
    require(isSorted(ls))
    decreases(ls)
    ls match {
      case Cons(first, rest) if first < n => Cons[BigInt](first, insertInOrder(rest, n))
      case _ => Cons[BigInt](n, ls)
    }
  }.ensuring(res => isSorted(res) && res.content == ls.content + n)

  implicit class ListBigIntOps(l: List[BigInt]) {
    def sum: BigInt = ListOps.sum(l)

    def isSorted: Boolean = ListOps.isSorted(l)

    def sorted: List[BigInt] = ListOps.sorted(l)
  }

  implicit class FlattenableListOps[A](l: List[List[A]]) {
    def flatten: List[A] = ListOps.flatten[A](l)
  }
}
