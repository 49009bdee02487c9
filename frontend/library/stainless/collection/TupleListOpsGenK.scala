package stainless.collection

import stainless.annotation._
import stainless.lang._

/** The operations of `ListMap` on its bare list of bindings, and their lemmas. */
object TupleListOpsGenK {

  // Operations

  def containsKey[K, B](l: List[(K, B)], key: K): Boolean = {
    decreases(l)
    l match {
      case Nil() => false
      case Cons(binding, rest) => binding._1 == key || containsKey(rest, key)
    }
  }

  def noDuplicatedKeys[K, B](l: List[(K, B)]): Boolean = {
    decreases(l)
    l match {
      case Nil() => true
      case Cons(binding, rest) => !containsKey(rest, binding._1) && noDuplicatedKeys(rest)
    }
  }

  @inline
  def invariantList[K, B](l: List[(K, B)]): Boolean = noDuplicatedKeys(l)

  def intSize[K, B](l: List[(K, B)]): Int = {
    l.isize
  }.ensuring(res => res >= 0 && l.isEmpty == (res == 0))

  def getValueByKey[K, B](l: List[(K, B)], key: K): Option[B] = {
    decreases(l)
    l match {
      case Nil() => None[B]()
      case Cons(binding, rest) => if (binding._1 == key) Some[B](binding._2) else getValueByKey(rest, key)
    }
  }.ensuring(res => res.isDefined == containsKey(l, key))

  def getKeysList[K, B](l: List[(K, B)]): List[K] = {
    require(invariantList(l))
    decreases(l)
    l match {
      case Nil() => Nil[K]()
      case Cons(binding, rest) =>
        val later = getKeysList(rest)
        keyAmongFirsts(rest, binding._1)
        presentInLonger(rest, l, later)
        Cons[K](binding._1, later)
    }
  }.ensuring(res =>
    ListOps.noDuplicate(res) &&
      res.size == l.size &&
      res.forall((key: K) => containsKey(l, key)) &&
      res.content == l.map[K]((binding: (K, B)) => binding._1).content)

  def getKeysOf[K, B](l: List[(K, B)], value: B): List[K] = {
    require(invariantList(l))
    decreases(l)
    l match {
      case Nil() => Nil[K]()
      case Cons(binding, rest) =>
        val later = getKeysOf(rest, value)
        boundInLonger(rest, l, later, value)
        if (binding._2 == value) Cons[K](binding._1, later) else later
    }
  }.ensuring(res => res.forall((key: K) => getValueByKey(l, key) == Some[B](value)))

  def filterByValue[K, B](l: List[(K, B)], value: B): List[(K, B)] = {
    require(invariantList(l))
    decreases(l)
    l match {
      case Nil() => l
      case Cons(binding, rest) =>
        val later = filterByValue(rest, value)
        absentFromSubseq(later, rest, binding._1)
        if (binding._2 == value) binding :: later else later
    }
  }.ensuring(res =>
    res.forall((binding: (K, B)) => binding._2 == value) && ListSpecs.subseq(res, l) && invariantList(res))

  /** A new key goes in front. A key that is present keeps its place. */
  def insertNoDuplicatedKeys[K, B](l: List[(K, B)], newKey: K, newValue: B): List[(K, B)] = {
    require(invariantList(l))
    decreases(l)
    val added = (newKey, newValue)
    if (!containsKey(l, newKey)) added :: l
    else if (l.head._1 == newKey) added :: l.tail
    else {
      val later = insertNoDuplicatedKeys(l.tail, newKey, newValue)
      keyAmongFirsts(l.tail, l.head._1)
      keyAmongFirsts(later, l.head._1)
      l.head :: later
    }
  }.ensuring(res =>
    invariantList(res) &&
      containsKey(res, newKey) &&
      res.contains((newKey, newValue)) &&
      getKeysList(res).content == getKeysList(l).content + newKey)

  def removePresrvNoDuplicatedKeys[K, B](l: List[(K, B)], key: K): List[(K, B)] = {
    require(invariantList(l))
    decreases(l)
    l match {
      case Nil() => l
      case Cons(binding, rest) =>
        keyAmongFirsts(rest, binding._1)
        if (binding._1 == key) {
          memberIsLookup(rest, key, binding._2)
          rest
        } else {
          val later = removePresrvNoDuplicatedKeys(rest, key)
          keyAmongFirsts(later, binding._1)
          binding :: later
        }
    }
  }.ensuring(res =>
    invariantList(res) &&
      !containsKey(res, key) &&
      getKeysList(res).content == getKeysList(l).content - key &&
      res.content == (if (containsKey(l, key)) l.content - ((key, getValueByKey(l, key).get)) else l.content))

  // The inductions that the other lemmas rest on

  @opaque
  private[collection] def keyAmongFirsts[K, B](l: List[(K, B)], key: K): Unit = {
    decreases(l)
    if (l.nonEmpty) keyAmongFirsts(l.tail, key)
  }.ensuring(_ => l.map[K]((binding: (K, B)) => binding._1).content.contains(key) == containsKey(l, key))

  @opaque
  private[collection] def memberIsLookup[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l))
    decreases(l)
    if (l.nonEmpty) memberIsLookup(l.tail, key, value)
  }.ensuring(_ => l.contains((key, value)) == (getValueByKey(l, key) == Some[B](value)))

  @opaque
  private[collection] def lookupAfterInsert[K, B](l: List[(K, B)], key: K, value: B, asked: K): Unit = {
    require(invariantList(l))
    decreases(l)
    if (l.nonEmpty) lookupAfterInsert(l.tail, key, value, asked)
  }.ensuring(_ =>
    getValueByKey(insertNoDuplicatedKeys(l, key, value), asked) ==
      (if (asked == key) Some[B](value) else getValueByKey(l, asked)))

  @opaque
  private def lookupAfterRemove[K, B](l: List[(K, B)], key: K, asked: K): Unit = {
    require(invariantList(l) && asked != key)
    decreases(l)
    if (l.nonEmpty) lookupAfterRemove(l.tail, key, asked)
  }.ensuring(_ => getValueByKey(removePresrvNoDuplicatedKeys(l, key), asked) == getValueByKey(l, asked))

  @opaque
  private[collection] def contentAfterInsert[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l))
    decreases(l)
    if (l.nonEmpty) contentAfterInsert(l.tail, key, value)
  }.ensuring(_ =>
    insertNoDuplicatedKeys(l, key, value).content == removePresrvNoDuplicatedKeys(l, key).content + ((key, value)))

  @opaque
  private def presentInLonger[K, B](rest: List[(K, B)], l: List[(K, B)], keys: List[K]): Unit = {
    require(l.nonEmpty && l.tail == rest && keys.forall((key: K) => containsKey(rest, key)))
    decreases(keys)
    if (keys.nonEmpty) presentInLonger(rest, l, keys.tail)
  }.ensuring(_ => keys.forall((key: K) => containsKey(l, key)))

  @opaque
  private def boundInLonger[K, B](rest: List[(K, B)], l: List[(K, B)], keys: List[K], value: B): Unit = {
    require(invariantList(l) && l.nonEmpty && l.tail == rest &&
      keys.forall((key: K) => getValueByKey(rest, key) == Some[B](value)))
    decreases(keys)
    if (keys.nonEmpty) boundInLonger(rest, l, keys.tail, value)
  }.ensuring(_ => keys.forall((key: K) => getValueByKey(l, key) == Some[B](value)))

  @opaque
  private def absentFromSubseq[K, B](part: List[(K, B)], l: List[(K, B)], key: K): Unit = {
    require(ListSpecs.subseq(part, l) && !containsKey(l, key))
    decreases(l)
    if (part.nonEmpty) absentFromSubseq(if (ListSpecs.subseq(part, l.tail)) part else part.tail, l.tail, key)
  }.ensuring(_ => !containsKey(part, key))

  // Keys, bindings and lookups

  @opaque
  def lemmaInListThenGetKeysListContains[K, B](l: List[(K, B)], key: K): Unit = {
    require(invariantList(l) && containsKey(l, key))
    keyAmongFirsts(l, key)
  }.ensuring(_ => getKeysList(l).contains(key))

  @opaque
  def lemmaInGetKeysListThenContainsKey[K, B](l: List[(K, B)], key: K): Unit = {
    require(invariantList(l) && getKeysList(l).contains(key))
    keyAmongFirsts(l, key)
  }.ensuring(_ => containsKey(l, key))

  @opaque
  def lemmaGetValueByKeyIsDefinedImpliesContainsKey[K, B](l: List[(K, B)], key: K): Unit = {
    require(getValueByKey(l, key).isDefined)
    ()
  }.ensuring(_ => containsKey(l, key))

  @opaque
  def lemmaContainsKeyImpliesGetValueByKeyDefined[K, B](l: List[(K, B)], key: K): Unit = {
    require(containsKey(l, key))
    ()
  }.ensuring(_ => getValueByKey(l, key).isDefined)

  @opaque
  def lemmaGetValueByKeyImpliesContainsTuple[K, B](l: List[(K, B)], key: K, v: B): Unit = {
    require(invariantList(l) && getValueByKey(l, key) == Some[B](v))
    memberIsLookup(l, key, v)
  }.ensuring(_ => l.contains((key, v)))

  @opaque
  def lemmaContainsTupThenGetReturnValue[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l) && l.contains((key, value)))
    memberIsLookup(l, key, value)
  }.ensuring(_ => getValueByKey(l, key) == Some[B](value))

  @opaque
  def lemmaContainsTupleThenContainsKey[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l) && l.contains((key, value)))
    memberIsLookup(l, key, value)
  }.ensuring(_ => containsKey(l, key))

  @opaque
  def lemmaNotContainsKeyThenNotContainsTuple[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l) && !containsKey(l, key))
    memberIsLookup(l, key, value)
  }.ensuring(_ => !l.contains((key, value)))

  @opaque
  def lemmaContainsTwoDifferentTuplesSameKeyImpossible[K, B](l: List[(K, B)], key: K, v1: B, v2: B): Unit = {
    require(invariantList(l) && l.contains((key, v1)) && l.contains((key, v2)))
    memberIsLookup(l, key, v1)
    memberIsLookup(l, key, v2)
  }.ensuring(_ => v1 == v2)

  @opaque
  def lemmaMapFirstElmtContains[K, B](l: List[(K, B)], p: (K, B)): Unit = {
    require(l.contains(p))
    decreases(l)
    if (l.head != p) lemmaMapFirstElmtContains(l.tail, p)
  }.ensuring(_ => l.map[K]((binding: (K, B)) => binding._1).contains(p._1))

  @opaque
  def lemmaAddHeadStillContainsKey[K, B](l: List[(K, B)], key: K, value: B, test: K): Unit = {
    require(containsKey(l, test))
    ()
  }.ensuring(_ => containsKey(Cons[(K, B)]((key, value), l), test))

  @opaque
  def lemmaTailStillNotContainsKey[K, B](l: List[(K, B)], test: K): Unit = {
    require(!l.isEmpty && !containsKey(l, test))
    ()
  }.ensuring(_ => !containsKey(l.tail, test))

  @opaque
  def lemmaForallContainsAddHeadPreserves[K, B](l: List[(K, B)], keys: List[K], other: (K, B)): Unit = {
    require(keys.forall((key: K) => containsKey(l, key)))
    decreases(keys)
    if (keys.nonEmpty) lemmaForallContainsAddHeadPreserves(l, keys.tail, other)
  }.ensuring(_ => keys.forall((key: K) => containsKey(Cons[(K, B)](other, l), key)))

  @opaque
  def lemmaForallGetValueByKeySameWithADiffHead[K, B](
      l: List[(K, B)], keys: List[K], value: B, newHead: (K, B)): Unit = {
    require(!containsKey(l, newHead._1) && keys.forall((key: K) => getValueByKey(l, key) == Some[B](value)))
    decreases(keys)
    if (keys.nonEmpty) lemmaForallGetValueByKeySameWithADiffHead(l, keys.tail, value, newHead)
  }.ensuring(_ => keys.forall((key: K) => getValueByKey(Cons[(K, B)](newHead, l), key) == Some[B](value)))

  // Inclusion

  @opaque
  def lemmaSubseqRefl[B](l: List[B]): Unit = {
    ListSpecs.subseqRefl(l)
  }.ensuring(_ => ListSpecs.subseq(l, l))

  @opaque
  def lemmaForallSubset[K, B](l1: List[(K, B)], l2: List[(K, B)], p: ((K, B)) => Boolean): Unit = {
    require(l2.forall(p) && l1.content.subsetOf(l2.content))
    ListSpecs.contentSubsetPreservesForall(l2, l1, p)
  }.ensuring(_ => l1.forall(p))

  @opaque
  def lemmaSubsetThenKeysSubset[K, B](l1: List[(K, B)], l2: List[(K, B)]): Unit = {
    require(invariantList(l1) && invariantList(l2) && l1.content.subsetOf(l2.content))
    decreases(l1)
    if (l1.nonEmpty) {
      lemmaMapFirstElmtContains(l2, l1.head)
      lemmaSubsetThenKeysSubset(l1.tail, l2)
    }
  }.ensuring(_ => getKeysList(l1).content.subsetOf(getKeysList(l2).content))

  @opaque
  def lemmaEqMapSameKeysSet[K, B](lm1: ListMap[K, B], lm2: ListMap[K, B]): Unit = {
    require(lm1.eq(lm2))
    lemmaSubsetThenKeysSubset(lm1.toList, lm2.toList)
    lemmaSubsetThenKeysSubset(lm2.toList, lm1.toList)
  }.ensuring(_ => lm1.keys().content == lm2.keys().content)

  // Insertion

  @opaque
  def lemmaInsertNoDuplicatedKeysDoesNotModifyOtherKeyValues[K, B](
      l: List[(K, B)], newKey: K, newValue: B, otherKey: K): Unit = {
    require(invariantList(l) && newKey != otherKey)
    lookupAfterInsert(l, newKey, newValue, otherKey)
  }.ensuring(_ =>
    getValueByKey(insertNoDuplicatedKeys(l, newKey, newValue), otherKey) == getValueByKey(l, otherKey) &&
      containsKey(insertNoDuplicatedKeys(l, newKey, newValue), otherKey) == containsKey(l, otherKey))

  @opaque
  def lemmaInsertNoDuplicatedKeysDoesNotModifyOtherKeysContained[K, B](
      l: List[(K, B)], newKey: K, newValue: B, otherKey: K): Unit = {
    require(invariantList(l) && containsKey(l, otherKey))
    lookupAfterInsert(l, newKey, newValue, otherKey)
  }.ensuring(_ => containsKey(insertNoDuplicatedKeys(l, newKey, newValue), otherKey))

  @opaque
  def lemmaInsertNoDuplicatedKeysDoesNotModifyOtherKeysNotContained[K, B](
      l: List[(K, B)], newKey: K, newValue: B, otherKey: K): Unit = {
    require(invariantList(l) && !containsKey(l, otherKey) && newKey != otherKey)
    lookupAfterInsert(l, newKey, newValue, otherKey)
  }.ensuring(_ => !containsKey(insertNoDuplicatedKeys(l, newKey, newValue), otherKey))

  @opaque
  def lemmaInsertNoDuplicatedKeysNotContainedContent[K, B](l: List[(K, B)], newKey: K, newValue: B): Unit = {
    require(invariantList(l) && !containsKey(l, newKey))
    ()
  }.ensuring(_ => insertNoDuplicatedKeys(l, newKey, newValue).content == l.content + ((newKey, newValue)))

  @opaque
  def lemmaInsertNoDuplicatedKeysPreservesForall[K, B](
      l: List[(K, B)], key: K, value: B, p: ((K, B)) => Boolean): Unit = {
    require(invariantList(l) && l.forall(p) && p((key, value)))
    decreases(l)
    if (l.nonEmpty) lemmaInsertNoDuplicatedKeysPreservesForall(l.tail, key, value, p)
  }.ensuring(_ => insertNoDuplicatedKeys(l, key, value).forall(p))

  @opaque
  def lemmaAddNewKeyIncrementSize[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l) && !containsKey(l, key))
    ()
  }.ensuring(_ => insertNoDuplicatedKeys(l, key, value).size == l.size + 1)

  @opaque
  def lemmaAddExistingKeyPreservesSize[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l) && containsKey(l, key))
    decreases(l)
    if (l.head._1 != key) lemmaAddExistingKeyPreservesSize(l.tail, key, value)
  }.ensuring(_ => insertNoDuplicatedKeys(l, key, value).size == l.size)

  @opaque
  def lemmaInsertNoDuplicatedKeysErasesIfSameKey[K, B](l: List[(K, B)], key1: K, v1: B, v2: B): Unit = {
    require(invariantList(l))
    decreases(l)
    if (l.nonEmpty) lemmaInsertNoDuplicatedKeysErasesIfSameKey(l.tail, key1, v1, v2)
  }.ensuring(_ =>
    insertNoDuplicatedKeys(insertNoDuplicatedKeys(l, key1, v1), key1, v2) == insertNoDuplicatedKeys(l, key1, v2))

  @opaque
  def lemmainsertNoDuplicatedKeysCommutative[K, B](l: List[(K, B)], key1: K, v1: B, key2: K, v2: B): Unit = {
    require(invariantList(l) && key1 != key2)
    decreases(l)
    lookupAfterInsert(l, key1, v1, key2)
    lookupAfterInsert(l, key2, v2, key1)
    if (l.nonEmpty) lemmainsertNoDuplicatedKeysCommutative(l.tail, key1, v1, key2, v2)
  }.ensuring(_ =>
    insertNoDuplicatedKeys(insertNoDuplicatedKeys(l, key1, v1), key2, v2).content ==
      insertNoDuplicatedKeys(insertNoDuplicatedKeys(l, key2, v2), key1, v1).content)

  // Removal

  @opaque
  def lemmaRemoveFromListThenKeysSetRemove[K, B](l: List[(K, B)], key: K): Unit = {
    require(invariantList(l))
    ()
  }.ensuring(_ => getKeysList(removePresrvNoDuplicatedKeys(l, key)).content == getKeysList(l).content - key)

  @opaque
  def lemmaRemovePresrvNoDuplicatedKeysNotPresentPreserves[K, B](l: List[(K, B)], key: K): Unit = {
    require(invariantList(l) && !containsKey(l, key))
    decreases(l)
    if (l.nonEmpty) lemmaRemovePresrvNoDuplicatedKeysNotPresentPreserves(l.tail, key)
  }.ensuring(_ => removePresrvNoDuplicatedKeys(l, key) == l)

  @opaque
  def lemmaRemovePresrvNoDuplicatedKeysCommutative[K, B](l: List[(K, B)], key1: K, key2: K): Unit = {
    require(invariantList(l))
    decreases(l)
    if (l.nonEmpty) lemmaRemovePresrvNoDuplicatedKeysCommutative(l.tail, key1, key2)
  }.ensuring(_ =>
    removePresrvNoDuplicatedKeys(removePresrvNoDuplicatedKeys(l, key1), key2) ==
      removePresrvNoDuplicatedKeys(removePresrvNoDuplicatedKeys(l, key2), key1))

  @opaque
  def lemmaInsertNoDuplicatedKeysThenRemoveIsSame[K, B](l: List[(K, B)], key1: K, v1: B): Unit = {
    require(invariantList(l) && !containsKey(l, key1))
    ()
  }.ensuring(_ => removePresrvNoDuplicatedKeys(insertNoDuplicatedKeys(l, key1, v1), key1) == l)

  @opaque
  def lemmaRemoveThenInsertNoDuplicatedKeysIsSameAsInsert[K, B](l: List[(K, B)], key1: K, v1: B): Unit = {
    require(invariantList(l))
    contentAfterInsert(l, key1, v1)
  }.ensuring(_ =>
    insertNoDuplicatedKeys(removePresrvNoDuplicatedKeys(l, key1), key1, v1).content ==
      insertNoDuplicatedKeys(l, key1, v1).content)

  @opaque
  def lemmaInsertAndRemovePresrvNoDuplicatedKeysCommutative[K, B](l: List[(K, B)], key1: K, v1: B, key2: K): Unit = {
    require(invariantList(l) && key1 != key2)
    decreases(l)
    lookupAfterRemove(l, key2, key1)
    if (l.nonEmpty) lemmaInsertAndRemovePresrvNoDuplicatedKeysCommutative(l.tail, key1, v1, key2)
  }.ensuring(_ =>
    insertNoDuplicatedKeys(removePresrvNoDuplicatedKeys(l, key2), key1, v1) ==
      removePresrvNoDuplicatedKeys(insertNoDuplicatedKeys(l, key1, v1), key2))
}
