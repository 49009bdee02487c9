package stainless.collection

import stainless.annotation._
import stainless.lang._

/** A map held as a list of bindings with distinct keys, so that a proof can take it apart by induction.
  *
  * `==` also compares the order of the bindings; `eq` does not. `ListMapLemmas` has the laws.
  */
case class ListMap[K, B](toList: List[(K, B)]) {
  require(TupleListOpsGenK.invariantList[K, B](toList))

  /** The number of bindings, or `Int.MaxValue` if there are more. */
  def size: Int = TupleListOpsGenK.intSize[K, B](toList)

  def isEmpty: Boolean = {
    toList.isEmpty
  }.ensuring(res => res == (size == 0))

  def eq(other: ListMap[K, B]): Boolean = toList.content == other.toList.content

  def head: (K, B) = {
    require(!isEmpty)
    toList.head
  }

  def tail: ListMap[K, B] = {
    require(!isEmpty)
    ListMap[K, B](toList.tail)
  }

  @inline
  def forall(p: ((K, B)) => Boolean): Boolean = toList.forall(p)

  @inline
  def get(key: K): Option[B] = TupleListOpsGenK.getValueByKey[K, B](toList, key)

  /** The keys, in order. `getKeysList` states what is known of them. */
  @inline
  def keys(): List[K] = TupleListOpsGenK.getKeysList[K, B](toList)

  @inline
  def keysOf(value: B): List[K] = TupleListOpsGenK.getKeysOf[K, B](toList, value)

  def contains(key: K): Boolean = {
    TupleListOpsGenK.keyAmongFirsts[K, B](toList, key)
    TupleListOpsGenK.containsKey[K, B](toList, key)
  }.ensuring(res => res == get(key).isDefined && res == keys().contains(key))

  def apply(key: K): B = {
    require(contains(key))
    get(key).get
  }

  def +(keyValue: (K, B)): ListMap[K, B] = {
    TupleListOpsGenK.lookupAfterInsert[K, B](toList, keyValue._1, keyValue._2, keyValue._1)
    ListMap[K, B](TupleListOpsGenK.insertNoDuplicatedKeys[K, B](toList, keyValue._1, keyValue._2))
  }.ensuring(res =>
    res.contains(keyValue._1) && res.get(keyValue._1) == Some[B](keyValue._2) && res.toList.contains(keyValue))

  def -(key: K): ListMap[K, B] = {
    ListMap[K, B](TupleListOpsGenK.removePresrvNoDuplicatedKeys[K, B](toList, key))
  }.ensuring(res => !res.contains(key) && res.keys().content == keys().content - key)

  def ++(keyValues: List[(K, B)]): ListMap[K, B] = {
    decreases(keyValues)
    if (keyValues.isEmpty) this else this + keyValues.head ++ keyValues.tail
  }

  def --(keys: List[K]): ListMap[K, B] = {
    decreases(keys)
    if (keys.isEmpty) this else this - keys.head -- keys.tail
  }
}

object ListMap {
  def empty[A, B]: ListMap[A, B] = ListMap[A, B](Nil[(A, B)]())

  /** Of several bindings for one key, the last wins. */
  def fromList[K, V](l: List[(K, V)]): ListMap[K, V] =
    l.foldLeft[ListMap[K, V]](empty[K, V])((map: ListMap[K, V], binding: (K, V)) => map + binding)

  implicit class ToListMapOps[K, V](l: List[(K, V)]) {
    def toListMap: ListMap[K, V] = fromList[K, V](l)
  }
}
