package stainless.covcollection

import stainless.lang.{Map, decreases}

/** Operations that only lists of certain elements have. */
object ListOps {
  def flatten[T](ls: List[List[T]]): List[T] = {
    decreases(ls)
    ls match {
      case Nil => Nil
      case first :: rest => first ++ flatten[T](rest)
    }
  }

  def noDuplicate[T](l: List[T]): Boolean = {
    decreases(l)
    l match {
      case Nil => true
      case first :: rest => !rest.contains(first) && noDuplicate[T](rest)
    }
  }

  def toMap[K, V](l: List[(K, V)]): Map[K, V] =
    l.foldLeft[Map[K, V]](Map[K, V]())((map: Map[K, V], binding: (K, V)) => map.updated(binding._1, binding._2))

  def sum(l: List[BigInt]): BigInt = l.foldLeft[BigInt](BigInt(0))((total: BigInt, n: BigInt) => total + n)

  def isSorted(ls: List[BigInt]): Boolean = {
    decreases(ls)
    ls match {
      case Nil => true
      case _ :: Nil => true
      case first :: rest => first <= rest.head && isSorted(rest)
    }
  }

  def sorted(ls: List[BigInt]): List[BigInt] = {
    decreases(ls)
    ls match {
      case Nil => Nil
      case first :: rest => insertInOrder(sorted(rest), first)
    }
  }.ensuring(res => isSorted(res))

  private def insertInOrder(ls: List[BigInt], n: BigInt): List[BigInt] = {
    require(isSorted(ls))
    decreases(ls)
    ls match {
      case first :: rest if first < n => first :: insertInOrder(rest, n)
      case _ => n :: ls
    }
  }.ensuring(res => isSorted(res) && res.content[BigInt] == ls.content[BigInt] + n)

  implicit class ListBigIntOps(l: List[BigInt]) {
    def sum: BigInt = ListOps.sum(l)

    def isSorted: Boolean = ListOps.isSorted(l)

    def sorted: List[BigInt] = ListOps.sorted(l)
  }

  implicit class FlattenableListOps[A](l: List[List[A]]) {
    def flatten: List[A] = ListOps.flatten[A](l)
  }

  implicit class ToMapOps[K, V](l: List[(K, V)]) {
    def toMap: Map[K, V] = ListOps.toMap[K, V](l)
  }
}
