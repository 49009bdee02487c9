package stainless.collection

import stainless.annotation._
import stainless.collection.TupleListOpsGenK._
import stainless.lang._

/** The laws of `ListMap`. Calling one makes its postcondition known for the arguments given. */
object ListMapLemmas {

  // Lookups

  @opaque
  def uniqueImage[K, B](lm: ListMap[K, B], a: K, b: B): Unit = {
    require(lm.toList.contains((a, b)))
    memberIsLookup(lm.toList, a, b)
  }.ensuring(_ => lm.get(a) == Some[B](b))

  @opaque
  def lemmaGetValueImpliesTupleContained[K, B](lm: ListMap[K, B], a: K, b: B): Unit = {
    require(lm.get(a) == Some[B](b))
    memberIsLookup(lm.toList, a, b)
  }.ensuring(_ => lm.toList.contains((a, b)))

  @opaque
  def addStillContains[K, B](lm: ListMap[K, B], a: K, b: B, a0: K): Unit = {
    require(lm.contains(a0))
    lookupAfterInsert(lm.toList, a, b, a0)
  }.ensuring(_ => (lm + ((a, b))).contains(a0))

  @opaque
  def addStillNotContains[K, B](lm: ListMap[K, B], a: K, b: B, a0: K): Unit = {
    require(!lm.contains(a0) && a != a0)
    lookupAfterInsert(lm.toList, a, b, a0)
  }.ensuring(_ => !(lm + ((a, b))).contains(a0))

  @opaque
  def addApplyDifferent[K, B](lm: ListMap[K, B], a: K, b: B, a0: K): Unit = {
    require(lm.contains(a0) && a != a0)
    lookupAfterInsert(lm.toList, a, b, a0)
  }.ensuring(_ => (lm + ((a, b))).apply(a0) == lm.apply(a0))

  @opaque
  def addNotContainedContent[K, B](lm: ListMap[K, B], key: K, value: B): Unit = {
    require(!lm.contains(key))
    lemmaInsertNoDuplicatedKeysNotContainedContent(lm.toList, key, value)
  }.ensuring(_ => (lm + ((key, value))).toList.content == lm.toList.content + ((key, value)))

  @opaque
  def keysOfSound[K, B](lm: ListMap[K, B], value: B): Unit = {
    boundInMap(lm, lm.toList, lm.keysOf(value), value)
  }.ensuring(_ => lm.keysOf(value).forall((key: K) => lm.get(key) == Some[B](value)))

  @opaque
  private def boundInMap[K, B](lm: ListMap[K, B], l: List[(K, B)], keys: List[K], value: B): Unit = {
    require(l == lm.toList && keys.forall((key: K) => getValueByKey(l, key) == Some[B](value)))
    decreases(keys)
    if (keys.nonEmpty) boundInMap(lm, l, keys.tail, value)
  }.ensuring(_ => keys.forall((key: K) => lm.get(key) == Some[B](value)))

  // Two updates in a row

  @opaque
  def removeNotPresentStillSame[K, B](lm: ListMap[K, B], a: K): Unit = {
    require(!lm.contains(a))
    lemmaRemovePresrvNoDuplicatedKeysNotPresentPreserves(lm.toList, a)
  }.ensuring(_ => lm - a == lm)

  @opaque
  def addSameAsAddTwiceSameKeyDiffValues[K, B](lm: ListMap[K, B], a: K, b1: B, b2: B): Unit = {
    lemmaInsertNoDuplicatedKeysErasesIfSameKey(lm.toList, a, b1, b2)
  }.ensuring(_ => lm + ((a, b1)) + ((a, b2)) == lm + ((a, b2)))

  @opaque
  def addCommutativeForDiffKeys[K, B](lm: ListMap[K, B], a1: K, b1: B, a2: K, b2: B): Unit = {
    require(a1 != a2)
    lemmainsertNoDuplicatedKeysCommutative(lm.toList, a1, b1, a2, b2)
  }.ensuring(_ => (lm + ((a1, b1)) + ((a2, b2))).eq(lm + ((a2, b2)) + ((a1, b1))))

  @opaque
  def removeCommutative[K, B](lm: ListMap[K, B], a1: K, a2: K): Unit = {
    lemmaRemovePresrvNoDuplicatedKeysCommutative(lm.toList, a1, a2)
  }.ensuring(_ => lm - a1 - a2 == lm - a2 - a1)

  @opaque
  def addRemoveCommutativeForDiffKeys[K, B](lm: ListMap[K, B], a1: K, b1: B, a2: K): Unit = {
    require(a1 != a2)
    lemmaInsertAndRemovePresrvNoDuplicatedKeysCommutative(lm.toList, a1, b1, a2)
  }.ensuring(_ => lm + ((a1, b1)) - a2 == lm - a2 + ((a1, b1)))

  @opaque
  def addThenRemoveForNewKeyIsSame[K, B](lm: ListMap[K, B], a1: K, b1: B): Unit = {
    require(!lm.contains(a1))
    lemmaInsertNoDuplicatedKeysThenRemoveIsSame(lm.toList, a1, b1)
  }.ensuring(_ => lm + ((a1, b1)) - a1 == lm)

  @opaque
  def removeThenAddForSameKeyIsSameAsAdd[K, B](lm: ListMap[K, B], a1: K, b1: B): Unit = {
    lemmaRemoveThenInsertNoDuplicatedKeysIsSameAsInsert(lm.toList, a1, b1)
  }.ensuring(_ => (lm - a1 + ((a1, b1))).eq(lm + ((a1, b1))))

  // A property of every binding

  @opaque
  def applyForall[K, B](lm: ListMap[K, B], p: ((K, B)) => Boolean, k: K): Unit = {
    require(lm.forall(p) && lm.contains(k))
    val value = lm.apply(k)
    memberIsLookup(lm.toList, k, value)
    ListSpecs.forallContained[(K, B)](lm.toList, p, (k, value))
  }.ensuring(_ => p((k, lm.apply(k))))

  @opaque
  def getForall[K, B](lm: ListMap[K, B], p: ((K, B)) => Boolean, k: K): Unit = {
    require(lm.forall(p))
    if (lm.contains(k)) applyForall(lm, p, k)
  }.ensuring(_ => lm.get(k).forall((value: B) => p((k, value))))

  @opaque
  def addValidProp[K, B](lm: ListMap[K, B], p: ((K, B)) => Boolean, a: K, b: B): Unit = {
    require(lm.forall(p) && p((a, b)))
    lemmaInsertNoDuplicatedKeysPreservesForall(lm.toList, a, b, p)
  }.ensuring(_ => (lm + ((a, b))).forall(p))

  @opaque
  def removeValidProp[K, B](lm: ListMap[K, B], p: ((K, B)) => Boolean, a: K): Unit = {
    require(lm.forall(p))
    lemmaForallSubset((lm - a).toList, lm.toList, p)
  }.ensuring(_ => (lm - a).forall(p))

  @opaque
  def insertAllValidProp[K, B](lm: ListMap[K, B], kvs: List[(K, B)], p: ((K, B)) => Boolean): Unit = {
    require(lm.forall(p) && kvs.forall(p))
    decreases(kvs)
    kvs match {
      case Nil() => ()
      case Cons(binding, rest) =>
        addValidProp(lm, p, binding._1, binding._2)
        insertAllValidProp(lm + binding, rest, p)
    }
  }.ensuring(_ => (lm ++ kvs).forall(p))

  @opaque
  def removeAllValidProp[K, B](lm: ListMap[K, B], l: List[K], p: ((K, B)) => Boolean): Unit = {
    require(lm.forall(p))
    decreases(l)
    l match {
      case Nil() => ()
      case Cons(key, rest) =>
        removeValidProp(lm, p, key)
        removeAllValidProp(lm - key, rest, p)
    }
  }.ensuring(_ => (lm -- l).forall(p))

  @opaque
  def lemmaForallPairsThenForLookup[K, B](map: ListMap[K, B], k: K, p: ((K, B)) => Boolean): Unit = {
    require(map.forall(p) && map.contains(k))
    applyForall(map, p, k)
  }.ensuring(_ => p((k, map.apply(k))))

  @opaque
  def lemmaUpdatePreservesForallPairs[K, B](map: ListMap[K, B], k: K, v: B, p: ((K, B)) => Boolean): Unit = {
    require(map.forall(p) && p((k, v)))
    addValidProp(map, p, k, v)
  }.ensuring(_ => (map + ((k, v))).forall(p))

  @opaque
  def lemmaRemovePreservesForallPairs[K, B](map: ListMap[K, B], k: K, p: ((K, B)) => Boolean): Unit = {
    require(map.forall(p))
    removeValidProp(map, p, k)
  }.ensuring(_ => (map - k).forall(p))

  // Every key of a list is in a map

  @opaque
  private def keysOfSubsetPresent[K, B](lm: ListMap[K, B], l: List[(K, B)]): Unit = {
    require(l.content.subsetOf(lm.toList.content))
    decreases(l)
    if (l.nonEmpty) {
      memberIsLookup(lm.toList, l.head._1, l.head._2)
      keysOfSubsetPresent(lm, l.tail)
    }
  }.ensuring(_ => l.forall((binding: (K, B)) => lm.contains(binding._1)))

  @opaque
  def lemmaContainsAllItsOwnKeys[K, B](lm: ListMap[K, B]): Unit = {
    keysOfSubsetPresent(lm, lm.toList)
  }.ensuring(_ => lm.toList.forall((binding: (K, B)) => lm.contains(binding._1)))

  @opaque
  def lemmaInsertPairStillContainsAll[K, B](lm: ListMap[K, B], l: List[(K, B)], k: K, v: B): Unit = {
    require(l.forall((binding: (K, B)) => lm.contains(binding._1)))
    decreases(l)
    if (l.nonEmpty) {
      addStillContains(lm, k, v, l.head._1)
      lemmaInsertPairStillContainsAll(lm, l.tail, k, v)
    }
  }.ensuring(_ => l.forall((binding: (K, B)) => (lm + ((k, v))).contains(binding._1)))

  @opaque
  def lemmaInsertPairStillContainsAllEq[K, B](
      lm: ListMap[K, B], lm2: ListMap[K, B], l: List[(K, B)], k: K, v: B): Unit = {
    require(lm + ((k, v)) == lm2 && l.forall((binding: (K, B)) => lm.contains(binding._1)))
    decreases(l)
    if (l.nonEmpty) {
      addStillContains(lm, k, v, l.head._1)
      lemmaInsertPairStillContainsAllEq(lm, lm2, l.tail, k, v)
    }
  }.ensuring(_ =>
    l.forall((binding: (K, B)) => (lm + ((k, v))).contains(binding._1)) &&
      l.forall((binding: (K, B)) => lm2.contains(binding._1)))

  @opaque
  def addForallContainsKeyThenBeforeAdding[K, B](lm: ListMap[K, B], other: ListMap[K, B], a: K, b: B): Unit = {
    require((lm + ((a, b))).toList.forall((binding: (K, B)) => other.contains(binding._1)))
    decreases(lm.toList)
    if (containsKey(lm.toList, a) && lm.head._1 != a) addForallContainsKeyThenBeforeAdding(lm.tail, other, a, b)
  }.ensuring(_ => lm.toList.forall((binding: (K, B)) => other.contains(binding._1)))

  // Maps with the same bindings, in any order

  @opaque
  def lemmaEquivalentGetSameValue[K, B](lm1: ListMap[K, B], lm2: ListMap[K, B], key: K): Unit = {
    require(lm1.eq(lm2))
    val found = if (lm1.get(key).isDefined) lm1.get(key) else lm2.get(key)
    if (found.isDefined) {
      memberIsLookup(lm1.toList, key, found.get)
      memberIsLookup(lm2.toList, key, found.get)
    }
  }.ensuring(_ => lm1.get(key) == lm2.get(key))

  @opaque
  def lemmaEquivalentThenSameContains[K, B](lm1: ListMap[K, B], lm2: ListMap[K, B], key: K): Unit = {
    require(lm1.eq(lm2))
    lemmaEquivalentGetSameValue(lm1, lm2, key)
  }.ensuring(_ => lm1.contains(key) == lm2.contains(key))

  @opaque
  def lemmaRemovePreservesEq[K, B](lm1: ListMap[K, B], lm2: ListMap[K, B], key: K): Unit = {
    require(lm1.eq(lm2))
    lemmaEquivalentGetSameValue(lm1, lm2, key)
  }.ensuring(_ => (lm1 - key).eq(lm2 - key))

  @opaque
  def lemmaAddToEqMapsPreservesEq[K, B](lm1: ListMap[K, B], lm2: ListMap[K, B], key: K, value: B): Unit = {
    require(lm1.eq(lm2))
    lemmaRemovePreservesEq(lm1, lm2, key)
    contentAfterInsert(lm1.toList, key, value)
    contentAfterInsert(lm2.toList, key, value)
  }.ensuring(_ => (lm1 + ((key, value))).eq(lm2 + ((key, value))))

  @opaque
  def lemmaAddToEqMapsPreservesEqIfContainsKey[K, B](lm1: ListMap[K, B], lm2: ListMap[K, B], key: K, value: B): Unit = {
    require(lm1.eq(lm2))
    lemmaAddToEqMapsPreservesEq(lm1, lm2, key, value)
  }.ensuring(_ => (lm1 + ((key, value))).eq(lm2 + ((key, value))))

  @opaque
  def lemmaAddToEqMapsPreservesEqIfDoesNotContainKey[K, B](
      lm1: ListMap[K, B], lm2: ListMap[K, B], key: K, value: B): Unit = {
    require(lm1.eq(lm2))
    lemmaAddToEqMapsPreservesEq(lm1, lm2, key, value)
  }.ensuring(_ => (lm1 + ((key, value))).eq(lm2 + ((key, value))))
}
