package stainless.covcollection

import stainless.annotation._
import stainless.lang.{None => _, Option => _, Some => _, _}

/** Lemmas about covariant lists. Calling one makes its statement known for the arguments given.
  *
  * A lemma that returns `Boolean` states its last line. One that returns `Unit` states its postcondition.
  */
object ListSpecs {

  // Appending

  def leftUnitAppend[T](l1: List[T]): Boolean = {
    Nil ++ l1 == l1
  }.holds

  def rightUnitAppend[T](l1: List[T]): Boolean = {
    l1 ++ Nil == l1
  }.holds

  def appendAssoc[T](l1: List[T], l2: List[T], l3: List[T]): Boolean = {
    decreases(l1)
    assert(l1.isEmpty || appendAssoc[T](l1.tail, l2, l3))
    l1 ++ l2 ++ l3 == l1 ++ (l2 ++ l3)
  }.holds

  def appendContent[A](l1: List[A], l2: List[A]): Boolean = {
    l1.content ++ l2.content == (l1 ++ l2).content
  }.holds

  def snocIsAppend[T](l: List[T], t: T): Boolean = {
    l ++ (t :: Nil) == (l :+ t)
  }.holds

  def snocAfterAppend[T](l1: List[T], l2: List[T], t: T): Boolean = {
    assert(appendAssoc[T](l1, l2, t :: Nil))
    l1 ++ (l2 :+ t) == ((l1 ++ l2) :+ t)
  }.holds

  def snocLast[T](l: List[T], x: T): Boolean = {
    decreases(l)
    assert(l.isEmpty || snocLast[T](l.tail, x))
    x == (l :+ x).last
  }.holds

  def flattenPreservesContent[T](ls: List[List[T]]): Boolean = {
    decreases(ls)
    assert(ls.isEmpty || flattenPreservesContent[T](ls.tail))
    val gather = (l: List[T], seen: Set[T]) => l.content ++ seen
    ListOps.flatten[T](ls).content == ls.foldRight[Set[T]](Set[T]())(gather)
  }.holds

  // Reversing

  def snocReverse[T](l: List[T], t: T): Boolean = {
    decreases(l)
    assert(l.isEmpty || snocReverse[T](l.tail, t))
    t :: l.reverse == (l :+ t).reverse
  }.holds

  def reverseReverse[T](l: List[T]): Boolean = {
    decreases(l)
    assert(l.isEmpty || (reverseReverse[T](l.tail) && snocReverse[T](l.tail.reverse, l.head)))
    l.reverse.reverse == l
  }.holds

  def reverseAppend[T](l1: List[T], l2: List[T]): Boolean = {
    decreases(l1)
    assert(l1.isEmpty || (reverseAppend[T](l1.tail, l2) && snocAfterAppend[T](l2.reverse, l1.tail.reverse, l1.head)))
    l2.reverse ++ l1.reverse == (l1 ++ l2).reverse
  }.holds

  def headReverseLast[T](l: List[T]): Boolean = {
    require(!l.isEmpty)
    assert(snocLast[T](l.tail.reverse, l.head))
    l.head == l.reverse.last
  }.holds

  // Positions

  def consIndex[T](h: T, t: List[T], i: BigInt): Boolean = {
    require(0 <= i && i <= t.bsize)
    (h :: t).bapply(i) == (if (i == 0) h else t.bapply(i - 1))
  }.holds

  def appendIndex[T](l1: List[T], l2: List[T], i: BigInt): Boolean = {
    require(0 <= i && i < l1.bsize + l2.bsize)
    decreases(l1)
    assert(l1.isEmpty || i == 0 || appendIndex[T](l1.tail, l2, i - 1))
    val expected = if (i < l1.bsize) l1.bapply(i) else l2.bapply(i - l1.bsize)
    expected == (l1 ++ l2).bapply(i)
  }.holds

  def snocIndex[T](l: List[T], t: T, i: BigInt): Boolean = {
    require(0 <= i && i <= l.bsize)
    assert(appendIndex[T](l, t :: Nil, i))
    val expected = if (i < l.bsize) l.bapply(i) else t
    expected == (l :+ t).bapply(i)
  }.holds

  def reverseIndex[T](l: List[T], i: BigInt): Boolean = {
    require(0 <= i && i < l.bsize)
    decreases(l)
    assert(snocIndex[T](l.tail.reverse, l.head, i))
    assert(i == l.tail.bsize || reverseIndex[T](l.tail, i))
    l.reverse.bapply(i) == l.bapply(l.bsize - 1 - i)
  }.holds

  def appendUpdate[T](l1: List[T], l2: List[T], i: BigInt, y: T): Boolean = {
    require(0 <= i && i < l1.bsize + l2.bsize)
    decreases(l1)
    assert(l1.isEmpty || i == 0 || appendUpdate[T](l1.tail, l2, i - 1, y))
    val expected = if (i < l1.bsize) l1.bupdated(i, y) ++ l2 else l1 ++ l2.bupdated(i - l1.bsize, y)
    expected == (l1 ++ l2).bupdated(i, y)
  }.holds

  def appendInsert[T](l1: List[T], l2: List[T], i: BigInt, y: T): Boolean = {
    require(0 <= i && i <= l1.bsize + l2.bsize)
    decreases(l1)
    assert(l1.isEmpty || i == 0 || appendInsert[T](l1.tail, l2, i - 1, y))
    val expected = if (i < l1.bsize) l1.binsertAt(i, y) ++ l2 else l1 ++ l2.binsertAt(i - l1.bsize, y)
    expected == (l1 ++ l2).binsertAt(i, y)
  }.holds

  def appendTakeDrop[T](l1: List[T], l2: List[T], n: BigInt): Boolean = {
    decreases(l1)
    assert(l1.isEmpty || n <= 0 || appendTakeDrop[T](l1.tail, l2, n - 1))
    val both = l1 ++ l2
    if (n < l1.bsize) both.btake(n) == l1.btake(n) && both.bdrop(n) == l1.bdrop(n) ++ l2
    else if (n == l1.bsize) both.btake(n) == l1 && both.bdrop(n) == l2
    else both.btake(n) == l1 ++ l2.btake(n - l1.bsize) && both.bdrop(n) == l2.bdrop(n - l1.bsize)
  }.holds

  // Folds and scans

  def snocFoldRight[A, B](xs: List[A], y: A, z: B, f: (A, B) => B): Boolean = {
    decreases(xs)
    assert(xs.isEmpty || snocFoldRight[A, B](xs.tail, y, z, f))
    xs.foldRight[B](f(y, z))(f) == (xs :+ y).foldRight[B](z)(f)
  }.holds

  def folds[A, B](xs: List[A], z: B, f: (B, A) => B): Boolean = {
    decreases(xs)
    val flipped = (elem: A, acc: B) => f(acc, elem)
    assert(xs.isEmpty || folds[A, B](xs.tail, f(z, xs.head), f))
    assert(xs.isEmpty || snocFoldRight[A, B](xs.tail.reverse, xs.head, z, flipped))
    xs.foldLeft[B](z)(f) == xs.reverse.foldRight[B](z)(flipped)
  }.holds

  def scanVsFoldLeft[A, B](l: List[A], z: B, f: (B, A) => B): Boolean = {
    decreases(l)
    assert(l.isEmpty || scanVsFoldLeft[A, B](l.tail, f(z, l.head), f))
    l.scanLeft[B](z)(f).last == l.foldLeft[B](z)(f)
  }.holds

  def scanVsFoldRight[A, B](l: List[A], z: B, f: (A, B) => B): Boolean = {
    decreases(l)
    assert(l.isEmpty || scanVsFoldRight[A, B](l.tail, z, f))
    l.scanRight[B](z)(f).head == l.foldRight[B](z)(f)
  }.holds

  // `forall`

  @opaque
  def forallContained[T](l: List[T], p: T => Boolean, x: T): Unit = {
    require(l.forall(p) && l.contains(x))
    decreases(l)
    if (l.head != x) forallContained[T](l.tail, p, x)
  }.ensuring(_ => p(x))

  def applyForAll[T](l: List[T], i: BigInt, p: T => Boolean): Boolean = {
    require(0 <= i && i < l.bsize && l.forall(p))
    forallContained[T](l, p, l.bapply(i))
    p(l.bapply(i))
  }.holds

  @opaque
  def contentSubsetPreservesForall[T](l1: List[T], l2: List[T], p: T => Boolean): Unit = {
    require(l1.forall(p) && l2.content.subsetOf(l1.content))
    decreases(l2)
    if (l2.nonEmpty) {
      forallContained[T](l1, p, l2.head)
      contentSubsetPreservesForall[T](l1, l2.tail, p)
    }
  }.ensuring(_ => l2.forall(p))

  def listFilterValidProp[A](l: List[A], p: A => Boolean, f: A => Boolean): Unit = {
    require(l.forall(p))
    contentSubsetPreservesForall[A](l, l.filter(f), p)
  }.ensuring(_ => l.filter(f).forall(p))

  @opaque
  def appendForall[T](l1: List[T], l2: List[T], p: T => Boolean): Unit = {
    decreases(l1)
    if (l1.nonEmpty) appendForall[T](l1.tail, l2, p)
  }.ensuring(_ => (l1 ++ l2).forall(p) == (l1.forall(p) && l2.forall(p)))

  def listAppendValidProp[A](l: List[A], as: List[A], p: A => Boolean): Unit = {
    require(l.forall(p) && as.forall(p))
    appendForall[A](as, l, p)
  }.ensuring(_ => (as ++ l).forall(p))

  @opaque
  def mapPred[A, B](l: List[A], f: A => B, p: B => Boolean): Unit = {
    require(l.forall((a: A) => p(f(a))))
    decreases(l)
    if (l.nonEmpty) mapPred[A, B](l.tail, f, p)
  }.ensuring(_ => l.map[B](f).forall(p))

  @opaque
  def filterMapNotIn[A, B](l: List[(A, B)], a: A): Unit = {
    decreases(l)
    if (l.nonEmpty) filterMapNotIn[A, B](l.tail, a)
  }.ensuring(_ => !l.filter((pair: (A, B)) => pair._1 != a).map[A]((pair: (A, B)) => pair._1).contains(a))

  // Inclusion, stated with `content` or with `forall`

  @opaque
  def subsetContains[T](l1: List[T], l2: List[T]): Unit = {
    require(l1.content.subsetOf(l2.content))
    decreases(l1)
    if (l1.nonEmpty) subsetContains[T](l1.tail, l2)
  }.ensuring(_ => l1.forall((e: T) => l2.contains(e)))

  @opaque
  def forallContainsSubset[T](l1: List[T], l2: List[T]): Unit = {
    require(l1.forall((e: T) => l2.contains(e)))
    decreases(l1)
    if (l1.nonEmpty) forallContainsSubset[T](l1.tail, l2)
  }.ensuring(_ => l1.content.subsetOf(l2.content))

  @opaque
  def subsetRefl[T](l: List[T]): Unit = {
    subsetContains[T](l, l)
  }.ensuring(_ => l.forall((e: T) => l.contains(e)))

  @opaque
  def subsetContained[T](l1: List[T], l2: List[T], x: T): Unit = {
    require(l1.forall((e: T) => l2.contains(e)) && l1.contains(x))
    forallContainsSubset[T](l1, l2)
  }.ensuring(_ => l2.contains(x))

  @opaque
  def containedTail[T](l1: List[T], l2: List[T]): Unit = {
    require(!l2.isEmpty && l1.forall((e: T) => l2.tail.contains(e)))
    decreases(l1)
    if (l1.nonEmpty) containedTail[T](l1.tail, l2)
  }.ensuring(_ => l1.forall((e: T) => l2.contains(e)))

  // Duplicates

  @inline
  def noDuplicate[T](l: List[T]): Boolean = ListOps.noDuplicate[T](l)

  // Subsequences

  /** Whether deleting some elements of `l2` leaves `l1`. */
  def subseq[T](l1: List[T], l2: List[T]): Boolean = {
    decreases(l2)
    l1.isEmpty || (!l2.isEmpty && ((l1.head == l2.head && subseq[T](l1.tail, l2.tail)) || subseq[T](l1, l2.tail)))
  }

  /** What is left of `l1` to be found in `l2.tail`. The proofs below recurse on it. */
  private def unmatched[T](l1: List[T], l2: List[T]): List[T] = {
    require(subseq[T](l1, l2) && !l2.isEmpty)
    if (subseq[T](l1, l2.tail)) l1 else l1.tail
  }.ensuring(res => subseq[T](res, l2.tail))

  def subseqTail[T](l1: List[T], l2: List[T]): Unit = {
    require(!l1.isEmpty && subseq[T](l1, l2))
    decreases(l2)
    if (subseq[T](l1, l2.tail)) subseqTail[T](l1, l2.tail)
  }.ensuring(_ => subseq[T](l1.tail, l2))

  @opaque
  private def subseqContent[T](l1: List[T], l2: List[T]): Unit = {
    require(subseq[T](l1, l2))
    decreases(l2)
    if (l1.nonEmpty) subseqContent[T](unmatched[T](l1, l2), l2.tail)
  }.ensuring(_ => l1.content.subsetOf(l2.content))

  @opaque
  def subseqContains[T](l1: List[T], l2: List[T], t: T): Unit = {
    require(subseq[T](l1, l2) && l1.contains(t))
    subseqContent[T](l1, l2)
  }.ensuring(_ => l2.contains(t))

  @opaque
  def subseqNotContains[T](l1: List[T], l2: List[T], t: T): Unit = {
    require(subseq[T](l1, l2) && !l2.contains(t))
    subseqContent[T](l1, l2)
  }.ensuring(_ => !l1.contains(t))

  @opaque
  def noDuplicateSubseq[T](l1: List[T], l2: List[T]): Unit = {
    require(subseq[T](l1, l2) && noDuplicate[T](l2))
    decreases(l2)
    if (l1.nonEmpty) {
      val pending = unmatched[T](l1, l2)
      subseqContent[T](pending, l2.tail)
      noDuplicateSubseq[T](pending, l2.tail)
    }
  }.ensuring(_ => noDuplicate[T](l1))

  @opaque
  def mapSubseq[A, B](l1: List[A], l2: List[A], f: A => B): Unit = {
    require(subseq[A](l1, l2))
    decreases(l2)
    if (l1.nonEmpty) mapSubseq[A, B](unmatched[A](l1, l2), l2.tail, f)
  }.ensuring(_ => subseq[B](l1.map[B](f), l2.map[B](f)))

  @opaque
  def filterSubseq[A](l: List[A], p: A => Boolean): Unit = {
    decreases(l)
    if (l.nonEmpty) filterSubseq[A](l.tail, p)
  }.ensuring(_ => subseq[A](l.filter(p), l))

  @opaque
  def noDuplicateMapFilter[A, B](l: List[A], p: A => Boolean, f: A => B): Unit = {
    require(noDuplicate[B](l.map[B](f)))
    val kept = l.filter(p)
    filterSubseq[A](l, p)
    mapSubseq[A, B](kept, l, f)
    noDuplicateSubseq[B](kept.map[B](f), l.map[B](f))
  }.ensuring(_ => noDuplicate[B](l.filter(p).map[B](f)))
}
