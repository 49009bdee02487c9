package scala

import scala.runtime.Members
import stainless.lang.decreases

/** An immutable list. The other collections are defined by it. */
sealed abstract class List[+A] extends Seq[A] {
  def toList: List[A] = this
  private[scala] def similar[B](elements: List[B]): List[B] = elements

  // Size and membership

  def isEmpty: Boolean = this match {
    case Nil => true
    case _ => false
  }

  def nonEmpty: Boolean = this match {
    case Nil => false
    case _ => true
  }

  /** Every list is taken to have fewer than `Int.MaxValue` elements. */
  def length: Int = {
    decreases(this)
    this match {
      case Nil => 0
      case _ :: rest =>
        val counted = rest.length + 1
        assume(counted < Int.MaxValue)
        counted
    }
  }.ensuring(res => 0 <= res && res < Int.MaxValue && (res == 0) == isEmpty)

  def size: Int = length

  /** The sign of the result is all that Scala specifies. */
  def lengthCompare(length: Int): Int = this.length.compare(length)

  private[scala] def content: Members[A] = {
    decreases(this)
    this match {
      case Nil => Members[A]()
      case first :: rest => rest.content + first
    }
  }

  /** What a function that is given to a method knows of its argument. */
  private[scala] def has(elem: A): Boolean = {
    decreases(this)
    this match {
      case Nil => false
      case first :: rest => first == elem || rest.has(elem)
    }
  }.ensuring(res => res == content.contains(elem))

  def contains[B >: A](elem: B): Boolean = (this: List[B]).has(elem)

  // The two ends

  def head: A = {
    require(nonEmpty)
    this match { case first :: _ => first }
  }

  def tail: List[A] = {
    require(nonEmpty)
    this match { case _ :: rest => rest }
  }

  def last: A = {
    require(nonEmpty)
    decreases(this)
    if (tail.isEmpty) head else tail.last
  }.ensuring(res => has(res))

  def init: List[A] = {
    require(nonEmpty)
    decreases(this)
    if (tail.isEmpty) Nil else new ::(head, tail.init)
  }.ensuring(res => res.length == length - 1 && res.content.subsetOf(content))

  def headOption: Option[A] = if (isEmpty) None else Some(head)
  def lastOption: Option[A] = if (isEmpty) None else Some(last)

  // Positions

  def apply(index: Int): A = {
    require(0 <= index && index < length)
    decreases(this)
    if (index == 0) head else tail.apply(index - 1)
  }.ensuring(res => has(res))

  def indices: Range = Range(0, length)
  def isDefinedAt(index: Int): Boolean = 0 <= index && index < length
  def lift(index: Int): Option[A] = if (isDefinedAt(index)) Some(apply(index)) else None

  def updated[B >: A](index: Int, elem: B): List[B] = {
    require(0 <= index && index < length)
    decreases(this)
    if (index == 0) new ::[B](elem, tail) else new ::[B](head, tail.updated[B](index - 1, elem))
  }.ensuring(res => res.length == length && res.apply(index) == elem)

  def indexWhere(p: {x: A with has(x)} => Boolean): Int = {
    decreases(this)
    if (isEmpty) -1
    else if (p(head)) 0
    else {
      val later = tail.indexWhere(p)
      if (later < 0 || later >= length) -1 else later + 1
    }
  }.ensuring(res => -1 <= res && res < length && (res >= 0) == exists(p) && (res < 0 || p(apply(res))))

  def lastIndexWhere(p: {x: A with has(x)} => Boolean): Int = {
    decreases(this)
    if (isEmpty) -1
    else {
      val later = tail.lastIndexWhere(p)
      if (0 <= later && later < length) later + 1 else if (p(head)) 0 else -1
    }
  }.ensuring(res => -1 <= res && res < length && (res < 0 || p(apply(res))))

  def indexOf[B >: A](elem: B): Int = {
    decreases(this)
    if (isEmpty) -1
    else if ((head: B) == elem) 0
    else {
      val later = tail.indexOf[B](elem)
      if (later < 0 || later >= length) -1 else later + 1
    }
  }.ensuring(res => -1 <= res && res < length && (res >= 0) == contains[B](elem) && (res < 0 || (apply(res): B) == elem))

  def indexOf[B >: A](elem: B, from: Int): Int = {
    val later = drop(from).indexOf[B](elem)
    if (later < 0) -1 else later + from.max(0)
  }.ensuring(res => -1 <= res && res < length)

  def lastIndexOf[B >: A](elem: B): Int = lastIndexWhere(x => (x: B) == elem)

  // Joining

  def ::[B >: A](elem: B): List[B] = new ::[B](elem, this)
  def +:[B >: A](elem: B): List[B] = new ::[B](elem, this)
  def prepended[B >: A](elem: B): List[B] = new ::[B](elem, this)

  def ++[B >: A](that: IterableOnce[B]): List[B] = {
    decreases(this)
    this match {
      case Nil => that.toList
      case first :: rest => new ::[B](first, rest.++[B](that))
    }
  }.ensuring(res =>
    res.length - length == that.toList.length && res.content == that.toList.content ++ content &&
      (that.toList.nonEmpty || res == (this: List[B])))

  def :::[B >: A](prefix: List[B]): List[B] = prefix.++[B](this)
  def ++:[B >: A](prefix: IterableOnce[B]): List[B] = prefix.toList.++[B](this)
  def prependedAll[B >: A](prefix: IterableOnce[B]): List[B] = prefix.toList.++[B](this)
  def :++[B >: A](that: IterableOnce[B]): List[B] = this.++[B](that)
  def appendedAll[B >: A](that: IterableOnce[B]): List[B] = this.++[B](that)
  def concat[B >: A](that: IterableOnce[B]): List[B] = this.++[B](that)
  def reverse_:::[B >: A](prefix: List[B]): List[B] = prefix.reverse.++[B](this)

  def :+[B >: A](elem: B): List[B] = {
    decreases(this)
    this match {
      case Nil => new ::[B](elem, Nil)
      case first :: rest => new ::[B](first, rest.:+[B](elem))
    }
  }.ensuring(res =>
    res.length - 1 == length && res.content == (this: List[B]).content + elem && res.last == elem &&
      res == this.++[B](new ::[B](elem, Nil)))

  def appended[B >: A](elem: B): List[B] = this.:+[B](elem)

  /** The JVM takes the difference of the lengths, and pads if that wraps around. */
  def padTo[B >: A](length: Int, elem: B): List[B] = {
    require(length >= Int.MinValue + this.length)
    if (length <= this.length) this else this.++[B](List.fill(length - this.length)(elem))
  }

  def patch[B >: A](from: Int, other: IterableOnce[B], replaced: Int): List[B] =
    take(from).++[B](other.toList.++[B](drop(from).drop(replaced)))

  def reverse: List[A] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest => rest.reverse.:+[A](first)
    }
  }.ensuring(res => res.length == length && res.content == content)

  def zip[B](that: IterableOnce[B]): List[(A, B)] = {
    decreases(this)
    val others = that.toList
    if (isEmpty || others.isEmpty) Nil else new ::((head, others.head), tail.zip(others.tail))
  }.ensuring(res => res.length == length.min(that.toList.length))

  def zipAll[B >: A, C](that: Iterable[C], thisElem: B, thatElem: C): List[(B, C)] = {
    val others = that.toList
    padTo[B](others.length, thisElem).zip(others.padTo[C](length, thatElem))
  }

  def partitionMap[B, C](f: {x: A with has(x)} => Either[B, C]): (List[B], List[C]) = {
    val results = map(f)
    (results.mapOption(_.swap.toOption), results.mapOption(_.toOption))
  }

  def zipWithIndex: List[(A, Int)] = numbered(0)

  @stainless.annotation.wrapping
  private def numbered(from: Int): List[(A, Int)] = {
    decreases(this)
    if (isEmpty) Nil else new ::((head, from), tail.numbered(from + 1))
  }.ensuring(res => res.length == length)

  // Parts

  def take(n: Int): List[A] = {
    decreases(this)
    if (n <= 0 || isEmpty) Nil else new ::(head, tail.take(n - 1))
  }.ensuring(res => res.length == n.max(0).min(length) && res.content.subsetOf(content))

  def drop(n: Int): List[A] = {
    decreases(this)
    if (n <= 0 || isEmpty) this else tail.drop(n - 1)
  }.ensuring(res => res.length == length - n.max(0).min(length) && res.content.subsetOf(content))

  def takeRight(n: Int): List[A] = drop(length - n.max(0))
  def dropRight(n: Int): List[A] = take(length - n.max(0))
  def slice(from: Int, until: Int): List[A] = take(until).drop(from)
  def splitAt(n: Int): (List[A], List[A]) = (take(n), drop(n))

  def takeWhile(p: {x: A with has(x)} => Boolean): List[A] = {
    decreases(this)
    if (nonEmpty && p(head)) new ::(head, tail.takeWhile(p)) else Nil
  }.ensuring(res => res.length <= length && res.content.subsetOf(content) && res.forall(p))

  def dropWhile(p: {x: A with has(x)} => Boolean): List[A] = {
    decreases(this)
    if (nonEmpty && p(head)) tail.dropWhile(p) else this
  }.ensuring(res => res.length <= length && res.content.subsetOf(content) && (res.isEmpty || !p(res.head)))

  def span(p: {x: A with has(x)} => Boolean): (List[A], List[A]) = {
    val front = takeWhile(p)
    (front, drop(front.length))
  }

  // Tests and searches

  def forall(p: {x: A with has(x)} => Boolean): Boolean = {
    decreases(this)
    isEmpty || p(head) && tail.forall(p)
  }.ensuring(res => !res || stainless.lang.forall((x: A) => !has(x) || p(x)))

  def exists(p: {x: A with has(x)} => Boolean): Boolean = {
    decreases(this)
    nonEmpty && (p(head) || tail.exists(p))
  }

  def count(p: {x: A with has(x)} => Boolean): Int = filter(p).length

  def find(p: {x: A with has(x)} => Boolean): Option[A] = {
    decreases(this)
    if (isEmpty) None else if (p(head)) Some(head) else tail.find(p)
  }.ensuring(res => res.isDefined == exists(p) && (res.isEmpty || has(res.get) && p(res.get)))

  def findLast(p: {x: A with has(x)} => Boolean): Option[A] = reverse.find(p)

  private[scala] def firstOption[B](f: {x: A with has(x)} => Option[B]): Option[B] = {
    decreases(this)
    if (isEmpty) None
    else {
      val found = f(head)
      if (found.isDefined) found else tail.firstOption(f)
    }
  }

  def sameElements[B >: A](that: IterableOnce[B]): Boolean = (this: List[B]) == that.toList
  def startsWith[B >: A](that: IterableOnce[B]): Boolean = take(that.toList.length).sameElements[B](that)
  def endsWith[B >: A](that: IterableOnce[B]): Boolean = takeRight(that.toList.length).sameElements[B](that)

  def containsSlice[B >: A](that: Seq[B]): Boolean = {
    decreases(this)
    startsWith[B](that) || nonEmpty && tail.containsSlice[B](that)
  }

  def corresponds[B](that: Seq[B])(p: (A, B) => Boolean): Boolean = {
    decreases(this)
    val others = that.toList
    if (isEmpty || others.isEmpty) isEmpty == others.isEmpty else p(head, others.head) && tail.corresponds(others.tail)(p)
  }

  // Mapping and filtering

  @primitive("syntax.foreach") def foreach[U](f: A => U): Unit
  @primitive("syntax.withFilter") def withFilter(p: A => Boolean): List[A]
  @primitive("syntax.collect") def collect[B](cases: A => B): List[B]
  @primitive("syntax.collect") def collectFirst[B](cases: A => B): Option[B]

  def map[B](f: {x: A with has(x)} => B): List[B] = {
    decreases(this)
    if (isEmpty) Nil else new ::(f(head), tail.map(f))
  }.ensuring(res => res.length == length)

  def flatMap[B](f: {x: A with has(x)} => IterableOnce[B]): List[B] = {
    decreases(this)
    if (isEmpty) Nil else f(head).toList.++[B](tail.flatMap(f))
  }

  private[scala] def mapOption[B](f: {x: A with has(x)} => Option[B]): List[B] = {
    decreases(this)
    if (isEmpty) Nil
    else
      f(head) match {
        case Some(kept) => new ::(kept, tail.mapOption(f))
        case None => tail.mapOption(f)
      }
  }.ensuring(res => res.length <= length)

  /** What `for (case pattern <- list)` calls. */
  def withCase[B](pick: A => stainless.lang.Option[B]): List[B] = mapOption { x =>
    val picked = pick(x)
    if (picked.isEmpty) None else Some(picked.get)
  }

  def filter(p: {x: A with has(x)} => Boolean): List[A] = {
    decreases(this)
    if (isEmpty) Nil else if (p(head)) new ::(head, tail.filter(p)) else tail.filter(p)
  }.ensuring(res => res.length <= length && res.content.subsetOf(content) && res.forall(p) && res.nonEmpty == exists(p))

  def filterNot(p: {x: A with has(x)} => Boolean): List[A] = {
    decreases(this)
    if (isEmpty) Nil else if (p(head)) tail.filterNot(p) else new ::(head, tail.filterNot(p))
  }.ensuring(res => res.length == length - filter(p).length && res.content ++ filter(p).content == content && !res.exists(p))

  def partition(p: {x: A with has(x)} => Boolean): (List[A], List[A]) = {
    decreases(this)
    if (isEmpty) (Nil, Nil)
    else {
      val passes = p(head)
      val (kept, others) = tail.partition(p)
      if (passes) (new ::(head, kept), others) else (kept, new ::(head, others))
    }
  }.ensuring(res => res._1 == filter(p) && res._2 == filterNot(p))

  /** Keeps the first occurrence of each element. */
  def distinct: List[A] = {
    decreases(this)
    if (isEmpty) Nil else new ::(head, tail.distinct.without(head))
  }.ensuring(res => res.length <= length && res.content == content)

  private def without(elem: A): List[A] = {
    decreases(this)
    if (isEmpty) Nil else if (head == elem) tail.without(elem) else new ::(head, tail.without(elem))
  }.ensuring(res => res.length <= length && res.content == content - elem)

  def distinctBy[B](f: A => B): List[A] = withNewKeys(f, Nil)

  private def withNewKeys[B](f: A => B, seen: List[B]): List[A] = {
    decreases(this)
    if (isEmpty) Nil
    else {
      val key = f(head)
      if (seen.has(key)) tail.withNewKeys(f, seen) else new ::(head, tail.withNewKeys(f, new ::(key, seen)))
    }
  }.ensuring(res => res.length <= length && res.content.subsetOf(content))

  private[scala] def withoutFirst(elem: A): List[A] = {
    decreases(this)
    if (isEmpty) Nil else if (head == elem) tail else new ::(head, tail.withoutFirst(elem))
  }.ensuring(res => res.length == (if (has(elem)) length - 1 else length) && res.content.subsetOf(content))

  /** Each element of `that` cancels one equal element, the first that is left. */
  def diff[B >: A](that: Seq[B]): List[A] = {
    decreases(this)
    if (isEmpty) Nil
    else if (that.toList.has(head)) tail.diff[B](that.toList.withoutFirst(head))
    else new ::(head, tail.diff[B](that))
  }.ensuring(res => res.length <= length && res.content.subsetOf(content))

  def intersect[B >: A](that: Seq[B]): List[A] = {
    decreases(this)
    if (isEmpty) Nil
    else if (that.toList.has(head)) new ::(head, tail.intersect[B](that.toList.withoutFirst(head)))
    else tail.intersect[B](that)
  }.ensuring(res => res.length <= length && res.content.subsetOf(content))

  def groupBy[K](f: {x: A with has(x)} => K): Map[K, List[A]] = {
    decreases(this)
    if (isEmpty) Map.hashed[K, List[A]]
    else {
      val key = f(head)
      val groups = tail.groupBy(f)
      groups.updated[List[A]](key, new ::(head, if (groups.contains(key)) groups.apply(key) else Nil))
    }
  }

  def groupMap[K, B](key: {x: A with has(x)} => K)(f: A => B): Map[K, List[B]] =
    groupBy(key).withValues(group => group.map(f))

  def groupMapReduce[K, B](key: {x: A with has(x)} => K)(f: {x: A with has(x)} => B)(reduce: (B, B) => B): Map[K, B] =
    foldLeft(Map.hashed[K, B]) { (groups, x) =>
      val k = key(x)
      groups.updated[B](k, if (groups.contains(k)) reduce(groups.apply(k), f(x)) else f(x))
    }

  // Folds

  def foldLeft[B](z: B)(op: (B, {x: A with has(x)}) => B): B = {
    decreases(this)
    if (isEmpty) z else tail.foldLeft(op(z, head))(op)
  }

  def foldRight[B](z: B)(op: ({x: A with has(x)}, B) => B): B = {
    decreases(this)
    if (isEmpty) z else op(head, tail.foldRight(z)(op))
  }

  def scanLeft[B](z: B)(op: (B, {x: A with has(x)}) => B): List[B] = {
    decreases(this)
    new ::(z, if (isEmpty) Nil else tail.scanLeft(op(z, head))(op))
  }.ensuring(res => res.length - 1 == length)

  def scanRight[B](z: B)(op: ({x: A with has(x)}, B) => B): List[B] = {
    decreases(this)
    if (isEmpty) new ::(z, Nil)
    else {
      val later = tail.scanRight(z)(op)
      new ::(op(head, later.head), later)
    }
  }.ensuring(res => res.length - 1 == length)

  def fold[B >: A](z: B)(op: (B, B) => B): B = (this: List[B]).foldLeft(z)(op)
  def reduce[B >: A](op: (B, B) => B): B = { require(nonEmpty); tail.fold[B](head)(op) }
  def reduceLeft[B >: A](op: (B, A) => B): B = { require(nonEmpty); tail.foldLeft[B](head)(op) }
  def reduceRight[B >: A](op: (A, B) => B): B = { require(nonEmpty); init.foldRight[B](last)(op) }
  def reduceOption[B >: A](op: (B, B) => B): Option[B] = if (isEmpty) None else Some(reduce[B](op))

  /** A sum of `Int`s or `Long`s wraps around in silence. One of floats is added from the left. */
  def sum[B >: A](implicit num: Numeric[B]): B = {
    decreases(this)
    if (!num.isExact) fold[B](num.zero)(num.plus)
    else if (isEmpty) num.zero
    else num.plus(head, tail.sum[B](num))
  }

  def product[B >: A](implicit num: Numeric[B]): B = {
    decreases(this)
    if (!num.isExact) fold[B](num.one)(num.times)
    else if (isEmpty) num.one
    else num.times(head, tail.product[B](num))
  }

  private[scala] def joined(sep: String, text: A => String): String = {
    decreases(this)
    if (isEmpty) "" else if (tail.isEmpty) text(head) else text(head) + sep + tail.joined(sep, text)
  }

  // include copies with elements = this

  // Order

  /** The first of the greatest elements. */
  def max[B >: A](implicit ord: Ordering[B]): A = {
    require(nonEmpty)
    decreases(this)
    if (tail.isEmpty) head
    else {
      val later = tail.max[B](ord)
      if (ord.compare(head, later) >= 0) head else later
    }
  }.ensuring(res => has(res))

  /** The first of the least elements. */
  def min[B >: A](implicit ord: Ordering[B]): A = {
    require(nonEmpty)
    decreases(this)
    if (tail.isEmpty) head
    else {
      val later = tail.min[B](ord)
      if (ord.compare(head, later) <= 0) head else later
    }
  }.ensuring(res => has(res))

  def maxOption[B >: A](implicit ord: Ordering[B]): Option[A] = if (isEmpty) None else Some(max[B](ord))
  def minOption[B >: A](implicit ord: Ordering[B]): Option[A] = if (isEmpty) None else Some(min[B](ord))

  def maxBy[B](f: {x: A with has(x)} => B)(implicit ord: Ordering[B]): A = {
    require(nonEmpty)
    decreases(this)
    val key = f(head)
    if (tail.isEmpty) head
    else {
      val later = tail.maxBy(f)(ord)
      if (ord.compare(key, f(later)) >= 0) head else later
    }
  }.ensuring(res => has(res))

  def minBy[B](f: {x: A with has(x)} => B)(implicit ord: Ordering[B]): A = {
    require(nonEmpty)
    decreases(this)
    val key = f(head)
    if (tail.isEmpty) head
    else {
      val later = tail.minBy(f)(ord)
      if (ord.compare(key, f(later)) <= 0) head else later
    }
  }.ensuring(res => has(res))

  def maxByOption[B](f: {x: A with has(x)} => B)(implicit ord: Ordering[B]): Option[A] =
    if (isEmpty) None else Some(maxBy(f)(ord))

  def minByOption[B](f: {x: A with has(x)} => B)(implicit ord: Ordering[B]): Option[A] =
    if (isEmpty) None else Some(minBy(f)(ord))

  /** Sorting is stable: elements that the order does not tell apart stay in their own order. */
  def sorted[B >: A](implicit ord: Ordering[B]): List[A] = sortedBy((x, y) => ord.compare(x, y) < 0)

  def sortBy[B](f: A => B)(implicit ord: Ordering[B]): List[A] = sortedBy((x, y) => ord.compare(f(x), f(y)) < 0)

  /** With any other test, such as `<=`, the JVM may throw, and its result depends on its algorithm. */
  def sortWith(lt: (A, A) => Boolean): List[A] = {
    require(Ordering.isStrictOrder(lt))
    sortedBy(lt)
  }

  private def sortedBy(lt: (A, A) => Boolean): List[A] = {
    decreases(this)
    if (isEmpty) Nil else tail.sortedBy(lt).inserting(head, lt)
  }.ensuring(res => res.length == length && res.content == content && res.isSortedBy(lt))

  private def inserting(elem: A, lt: (A, A) => Boolean): List[A] = {
    require(isSortedBy(lt))
    decreases(this)
    if (nonEmpty && lt(head, elem)) new ::(head, tail.inserting(elem, lt)) else new ::(elem, this)
  }.ensuring(res => res.length - 1 == length && res.content == content + elem && res.isSortedBy(lt))

  /** For a strict order, this says that no element is less than the one before it. */
  private def isSortedBy(lt: (A, A) => Boolean): Boolean = {
    decreases(this)
    isEmpty || tail.isEmpty || (lt(head, tail.head) || !lt(tail.head, head)) && tail.isSortedBy(lt)
  }

  // Iterators

  def iterator: Iterator[A] = new Iterator(this)
  def reverseIterator: Iterator[A] = new Iterator(reverse)
  def grouped(size: Int): Iterator[List[A]] = { require(size > 0); new Iterator(windows(size, size)) }
  def sliding(size: Int): Iterator[List[A]] = { require(size > 0); new Iterator(windows(size, 1)) }

  def sliding(size: Int, step: Int): Iterator[List[A]] = {
    require(size > 0 && step > 0)
    new Iterator(windows(size, step))
  }

  /** A window is left out if the one before it reached the end. */
  private[scala] def windows(size: Int, step: Int): List[List[A]] = {
    require(size > 0 && step > 0)
    decreases(length)
    if (isEmpty) Nil else new ::(take(size), if (drop(size).isEmpty) Nil else drop(step).windows(size, step))
  }

  def tails: Iterator[List[A]] = new Iterator(suffixes)
  def inits: Iterator[List[A]] = new Iterator(reverse.suffixes.map(_.reverse))

  private def suffixes: List[List[A]] = {
    decreases(this)
    new ::(this, if (isEmpty) Nil else tail.suffixes)
  }

  /** Equal elements are taken to be the same, so no choice comes twice. */
  def combinations(n: Int): Iterator[List[A]] = new Iterator(gathered.choices(n))
  def permutations: Iterator[List[A]] = new Iterator(gathered.orders)

  /** The elements, with those that are equal moved up to their first occurrence. */
  private def gathered: List[A] = distinct.flatMap(x => filter(y => y == x))

  private def choices(n: Int): List[List[A]] = {
    decreases(length)
    if (n == 0) new ::(Nil, Nil)
    else if (n < 0 || isEmpty) Nil
    else tail.choices(n - 1).map(rest => new ::(head, rest)).++[List[A]](tail.without(head).choices(n))
  }

  private def orders: List[List[A]] = {
    decreases(length)
    if (isEmpty) new ::(Nil, Nil) else distinct.flatMap(x => withoutFirst(x).orders.map(rest => new ::(x, rest)))
  }
}

case object Nil extends List[Nothing]

final case class ::[+A](private[scala] val first: A, next: List[A]) extends List[A]

object List {
  @primitive("list.of") private[scala] def of[A](elems: A*): List[A]

  def apply[A](elems: A*): List[A] = elems.toList
  def empty[A]: List[A] = Nil
  def from[A](source: IterableOnce[A]): List[A] = source.toList
  def concat[A](parts: Iterable[A]*): List[A] = parts.toList.flatMap(part => part)

  def fill[A](n: Int)(elem: => A): List[A] = {
    decreases(n.max(0))
    if (n <= 0) Nil else new ::(elem, fill(n - 1)(elem))
  }.ensuring(res => res.length == n.max(0))

  def fill[A](n1: Int, n2: Int)(elem: => A): List[List[A]] = fill(n1)(fill(n2)(elem))

  def tabulate[A](n: Int)(f: {i: Int with 0 <= i && i < n} => A): List[A] = tabulated(0, n)(f)

  def tabulate[A](n1: Int, n2: Int)(f: ({i: Int with 0 <= i && i < n1}, {j: Int with 0 <= j && j < n2}) => A): List[List[A]] =
    tabulate(n1)(i => tabulate(n2)(j => f(i, j)))

  private def tabulated[A](from: Int, n: Int)(f: {i: Int with 0 <= i && i < n} => A): List[A] = {
    require(from >= 0)
    decreases(if (from < n) n - from else 0)
    if (from >= n) Nil else new ::(f(from), tabulated(from + 1, n)(f))
  }.ensuring(res => res.length == (if (from < n) n - from else 0))

  def iterate[A](start: A, length: Int)(f: A => A): List[A] = {
    decreases(length.max(0))
    if (length <= 0) Nil else new ::(start, if (length == 1) Nil else iterate(f(start), length - 1)(f))
  }.ensuring(res => res.length == length.max(0))

  /** It is expanded at each call, where the loop must be shown to end. */
  inline def unfold[A, S](init: S)(f: S => Option[(A, S)]): List[A] = {
    var found: List[A] = Nil
    var state: Option[S] = Some(init)
    while (state.isDefined) {
      f(state.get) match {
        case Some((elem, next)) =>
          found = new ::(elem, found)
          state = Some(next)
        case _ => state = None
      }
    }
    found.reverse
  }

  def range(start: Int, end: Int): List[Int] = { require(BigInt(end) - start <= Int.MaxValue); Range(start, end).toList }
  def range(start: Int, end: Int, step: Int): List[Int] = {
    require(step != 0 && Range(start, end, step).count <= Int.MaxValue)
    Range(start, end, step).toList
  }

  // include nested with Self = List, items = xs, like = from

  private[scala] def isRectangle[A](rows: List[Seq[A]]): Boolean = rows.forall(row => row.length == rows.head.length)

  private[scala] def columns[A](rows: List[Seq[A]]): List[List[A]] =
    if (rows.isEmpty) Nil else tabulate(rows.head.length)(at => rows.mapOption(row => row.lift(at)))

  /** The invariant of a `for` loop, whose body so knows that it gets an element of the whole. */
  private[scala] def isPartOf[A](rest: List[A], whole: List[A]): Boolean =
    rest.content.subsetOf(whole.content) && (rest.isEmpty || whole.has(rest.head))
}
