package stainless.covcollection

import stainless.annotation._
import stainless.lang.{Map, Set, decreases}

/** A finite, immutable, covariant list, spelled as Scala's own is.
  *
  * Sizes and positions are `Int`s, which stop at `Int.MaxValue`. A name that starts with an extra `b`
  * is the variant that counts in `BigInt`.
  */
sealed abstract class List[+T] {

  // Size and membership

  def bsize: BigInt = {
    decreases(this)
    this match {
      case Nil => BigInt(0)
      case _ :: rest => BigInt(1) + rest.bsize
    }
  }.ensuring(res => res >= 0)

  def blength: BigInt = bsize

  /** The size, or `Int.MaxValue` if the list is longer than that. */
  def size: Int = {
    decreases(this)
    this match {
      case Nil => 0
      case _ :: rest =>
        val counted = rest.size
        if (counted < Int.MaxValue) counted + 1 else counted
    }
  }.ensuring(res => res >= 0)

  def length: Int = size

  def isEmpty: Boolean = this match {
    case Nil => true
    case _ :: _ => false
  }

  def nonEmpty: Boolean = !isEmpty

  def content[TT >: T]: Set[TT] = {
    decreases(this)
    this match {
      case Nil => Set[TT]()
      case first :: rest => rest.content[TT] + first
    }
  }

  def toSet[TT >: T]: Set[TT] = foldLeft[Set[TT]](Set[TT]())((seen: Set[TT], elem: TT) => seen + elem)

  def contains[TT >: T](v: TT): Boolean = {
    decreases(this)
    this match {
      case Nil => false
      case first :: rest => first == v || rest.contains(v)
    }
  }.ensuring(res => res == content[TT].contains(v))

  // The two ends

  def head: T = {
    require(this != Nil)
    this match {
      case first :: _ => first
    }
  }

  def tail: List[T] = {
    require(this != Nil)
    this match {
      case _ :: rest => rest
    }
  }

  def last: T = {
    require(!isEmpty)
    decreases(this)
    this match {
      case only :: Nil => only
      case _ :: rest => rest.last
    }
  }.ensuring(res => contains(res))

  def init: List[T] = {
    require(!isEmpty)
    decreases(this)
    this match {
      case _ :: Nil => Nil
      case first :: rest => first :: rest.init
    }
  }.ensuring(res => res.size <= size && res.bsize == bsize - 1 && res.content[T].subsetOf(content[T]))

  def headOption: Option[T] = {
    this match {
      case Nil => None
      case first :: _ => Some[T](first)
    }
  }.ensuring(res => res.isDefined != isEmpty)

  def tailOption: Option[List[T]] = {
    this match {
      case Nil => None
      case _ :: rest => Some[List[T]](rest)
    }
  }.ensuring(res => res.isDefined != isEmpty)

  def lastOption: Option[T] = {
    decreases(this)
    this match {
      case Nil => None
      case first :: rest =>
        val later = rest.lastOption
        if (later.isDefined) later else Some[T](first)
    }
  }.ensuring(res => res.isDefined != isEmpty)

  // Joining and reordering

  def ::[TT >: T](elem: TT): List[TT] = new ::[TT](elem, this)

  def ++[TT >: T](that: List[TT]): List[TT] = {
    decreases(this)
    this match {
      case Nil => that
      case first :: rest => first :: (rest ++ that)
    }
  }.ensuring(res =>
    res.content[TT] == content[TT] ++ that.content[TT] &&
      res.size == List.cappedSum(size, that.size) &&
      res.bsize == bsize + that.bsize &&
      (that != Nil || res == this))

  def :+[TT >: T](t: TT): List[TT] = {
    decreases(this)
    this match {
      case Nil => t :: Nil
      case first :: rest => first :: (rest :+ t)
    }
  }.ensuring(res =>
    res.bsize == bsize + 1 &&
      res.size == (if (size < Int.MaxValue) size + 1 else size) &&
      res.content[TT] == content[TT] + t &&
      res == this ++ (t :: Nil))

  def reverse: List[T] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest => rest.reverse :+ first
    }
  }.ensuring(res => res.bsize == bsize && res.size == size && res.content[T] == content[T])

  /** Moves the first `s` elements to the end. `s` is taken modulo the size. */
  def brotate(s: BigInt): List[T] = {
    if (isEmpty) this
    else {
      val cut = s.mod(bsize)
      bdrop(cut) ++ btake(cut)
    }
  }.ensuring(res => res.bsize == bsize)

  /** Appends copies of `e` until there are `s` elements. */
  def bpadTo[TT >: T](s: BigInt, e: TT): List[TT] = {
    decreases(if (s > 0) s else BigInt(0))
    if (s <= 0) this
    else {
      this match {
        case Nil => e :: bpadTo(s - 1, e)
        case first :: rest => first :: rest.bpadTo(s - 1, e)
      }
    }
  }.ensuring(res => if (s <= bsize) res == this else res.bsize == s && res.content[TT] == content[TT] + e)

  def zip[B](that: List[B]): List[(T, B)] = {
    decreases(this)
    (this, that) match {
      case (left :: lefts, right :: rights) => (left, right) :: lefts.zip[B](rights)
      case _ => Nil
    }
  }.ensuring(res =>
    res.size == (if (size <= that.size) size else that.size) &&
      res.bsize == (if (bsize <= that.bsize) bsize else that.bsize))

  // Positions

  def bapply(index: BigInt): T = {
    require(0 <= index && index < bsize)
    decreases(index)
    this match {
      case first :: rest => if (index == 0) first else rest.bapply(index - 1)
    }
  }.ensuring(res => contains(res))

  def apply(index: Int): T = {
    require(0 <= index && index < size)
    decreases(this)
    this match {
      case first :: rest => if (index == 0) first else rest.apply(index - 1)
    }
  }.ensuring(res => contains(res))

  def bupdated[TT >: T](i: BigInt, y: TT): List[TT] = {
    require(0 <= i && i < bsize)
    decreases(i)
    this match {
      case first :: rest => if (i == 0) y :: rest else first :: rest.bupdated(i - 1, y)
    }
  }.ensuring(res => res.size == size && res.bsize == bsize && res.bapply(i) == y)

  def updated[TT >: T](i: Int, y: TT): List[TT] = {
    require(0 <= i && i < size)
    decreases(this)
    this match {
      case first :: rest => if (i == 0) y :: rest else first :: rest.updated(i - 1, y)
    }
  }.ensuring(res => res.size == size && res.apply(i) == y)

  /** The position of the first `elem`, or -1. */
  def bindexOf[TT >: T](elem: TT): BigInt = {
    decreases(this)
    this match {
      case Nil => BigInt(-1)
      case first :: _ if first == elem => BigInt(0)
      case _ :: rest =>
        val later = rest.bindexOf(elem)
        if (later < 0) BigInt(-1) else later + 1
    }
  }.ensuring(res => (res >= 0) == content[TT].contains(elem) && res < bsize)

  def indexOf[TT >: T](elem: TT): Int = {
    decreases(this)
    this match {
      case Nil => -1
      case first :: _ if first == elem => 0
      case _ :: rest =>
        val later = rest.indexOf[TT](elem)
        if (later < 0) -1 else List.cappedSum(later, 1)
    }
  }.ensuring(res => (res >= 0) == content[TT].contains(elem) && res <= size)

  /** The position of the first element that satisfies `p`, or -1. */
  def bindexWhere(p: T => Boolean): BigInt = {
    decreases(this)
    this match {
      case Nil => BigInt(-1)
      case first :: _ if p(first) => BigInt(0)
      case _ :: rest =>
        val later = rest.bindexWhere(p)
        if (later < 0) BigInt(-1) else later + 1
    }
  }.ensuring(res => (res >= 0) == exists(p))

  def indexWhere(p: T => Boolean): Int = {
    decreases(this)
    this match {
      case Nil => -1
      case first :: _ if p(first) => 0
      case _ :: rest =>
        val later = rest.indexWhere(p)
        if (later < 0) -1 else List.cappedSum(later, 1)
    }
  }.ensuring(res => (res >= 0) == exists(p))

  /** Inserts `l` before position `pos`. A negative position counts from the end. */
  def binsertAt[TT >: T](pos: BigInt, l: List[TT]): List[TT] = {
    require(-pos <= bsize && pos <= bsize)
    spliceIn(if (pos < 0) bsize + pos else pos, l)
  }.ensuring(res =>
    res.size == List.cappedSum(size, l.size) &&
      res.bsize == bsize + l.bsize &&
      res.content[TT] == content[TT] ++ l.content[TT])

  def binsertAt[TT >: T](pos: BigInt, e: TT): List[TT] = {
    require(-pos <= bsize && pos <= bsize)
    spliceIn(if (pos < 0) bsize + pos else pos, e :: Nil)
  }.ensuring(res => res.size == List.cappedSum(size, 1) && res.bsize == bsize + 1 && res.content[TT] == content[TT] + e)

  private def spliceIn[TT >: T](pos: BigInt, added: List[TT]): List[TT] = {
    decreases(this)
    this match {
      case first :: rest if pos > 0 => first :: rest.spliceIn(pos - 1, added)
      case _ => added ++ this
    }
  }.ensuring(res =>
    res.size == List.cappedSum(size, added.size) &&
      res.bsize == bsize + added.bsize &&
      res.content[TT] == content[TT] ++ added.content[TT])

  /** Overwrites the elements from position `pos` on with `l`. A negative position counts from the end. */
  def breplaceAt[TT >: T](pos: BigInt, l: List[TT]): List[TT] = {
    require(-pos <= bsize && pos <= bsize)
    overwrite(if (pos < 0) bsize + pos else pos, l)
  }.ensuring(res => res.content[TT].subsetOf(l.content[TT] ++ content[TT]))

  private def overwrite[TT >: T](pos: BigInt, patch: List[TT]): List[TT] = {
    decreases(this)
    this match {
      case first :: rest if pos > 0 => first :: rest.overwrite(pos - 1, patch)
      case _ => patch ++ bdrop(patch.bsize)
    }
  }.ensuring(res => res.content[TT].subsetOf(patch.content[TT] ++ content[TT]))

  // Cutting

  def btake(i: BigInt): List[T] = {
    decreases(this)
    this match {
      case first :: rest if i > 0 => first :: rest.btake(i - 1)
      case _ => Nil
    }
  }.ensuring(res =>
    res.content[T].subsetOf(content[T]) &&
      res.bsize == (if (i <= 0) BigInt(0) else if (i >= bsize) bsize else i))

  def take(i: Int): List[T] = {
    require(0 <= i)
    decreases(this)
    this match {
      case first :: rest if i > 0 => first :: rest.take(i - 1)
      case _ => Nil
    }
  }.ensuring(res => res.content[T].subsetOf(content[T]) && res.size == (if (i >= size) size else i))

  def bdrop(i: BigInt): List[T] = {
    decreases(this)
    this match {
      case _ :: rest if i > 0 => rest.bdrop(i - 1)
      case _ => this
    }
  }.ensuring(res =>
    res.content[T].subsetOf(content[T]) &&
      res.bsize == (if (i <= 0) bsize else if (i >= bsize) BigInt(0) else bsize - i))

  def drop(i: Int): List[T] = {
    require(0 <= i)
    decreases(this)
    this match {
      case _ :: rest if i > 0 => rest.drop(i - 1)
      case _ => this
    }
  }.ensuring(res => res.content[T].subsetOf(content[T]))

  def bslice(from: BigInt, to: BigInt): List[T] = {
    require(0 <= from && from <= to && to <= bsize)
    bdrop(from).btake(to - from)
  }

  def slice(from: Int, to: Int): List[T] = {
    require(0 <= from && from <= to && to <= size)
    decreases(this)
    this match {
      case _ :: rest if from > 0 => rest.slice(from - 1, to - 1)
      case first :: rest if to > 0 => first :: rest.slice(0, to - 1)
      case _ => Nil
    }
  }.ensuring(res => res.content[T].subsetOf(content[T]) && res.size == to - from)

  def takeWhile(p: T => Boolean): List[T] = {
    decreases(this)
    this match {
      case first :: rest if p(first) => first :: rest.takeWhile(p)
      case _ => Nil
    }
  }.ensuring(res => res.forall(p) && res.size <= size && res.bsize <= bsize && res.content[T].subsetOf(content[T]))

  def dropWhile(p: T => Boolean): List[T] = {
    decreases(this)
    this match {
      case first :: rest if p(first) => rest.dropWhile(p)
      case _ => this
    }
  }.ensuring(res =>
    res.size <= size && res.bsize <= bsize && res.content[T].subsetOf(content[T]) && (res.isEmpty || !p(res.head)))

  def bsplitAt(index: BigInt): (List[T], List[T]) = {
    decreases(this)
    this match {
      case first :: rest if index > 0 =>
        val halves = rest.bsplitAt(index - 1)
        val front: List[T] = first :: halves._1
        (front, halves._2)
      case _ => (List.empty[T], this)
    }
  }.ensuring(res => res._1 ++ res._2 == this && res._1 == btake(index) && res._2 == bdrop(index))

  /** The two halves. The second gets the odd element. */
  def evenSplit: (List[T], List[T]) = {
    val half = size / 2
    (take(half), drop(half))
  }

  /** The runs between the occurrences of `e`. To cut at a position, use `bsplitAt`. */
  def splitAtElem[TT >: T](e: TT): List[List[TT]] = splitElem(e :: Nil)

  /** The runs between the occurrences of any of `seps`. */
  def splitElem[TT >: T](seps: List[TT]): List[List[TT]] = {
    decreases(this)
    this match {
      case Nil => Nil :: Nil
      case first :: rest =>
        val runs = rest.splitElem(seps)
        if (seps.contains(first)) Nil :: runs
        else (first :: runs.head) :: runs.tail
    }
  }.ensuring(res => res != Nil)

  /** Consecutive groups of `s` elements. The last may be shorter. */
  def bchunks(s: BigInt): List[List[T]] = {
    require(s > 0)
    fillChunks[T](s, Nil, Nil, s)
  }

  private def fillChunks[TT >: T](
      width: BigInt, full: List[List[TT]], current: List[TT], room: BigInt): List[List[TT]] = {
    decreases(this)
    this match {
      case Nil => if (current.isEmpty) full else full :+ current
      case first :: rest =>
        if (room > 0) rest.fillChunks(width, full, current :+ first, room - 1)
        else rest.fillChunks(width, full :+ current, first :: Nil, width - 1)
    }
  }

  // Removing and replacing by value

  /** Removes every occurrence of `e`. */
  def -[TT >: T](e: TT): List[TT] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest => if (first == e) rest - e else first :: (rest - e)
    }
  }.ensuring(res => res.size <= size && res.bsize <= bsize && res.content[TT] == content[TT] - e)

  def --[TT >: T](that: List[TT]): List[TT] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest => if (that.contains(first)) rest -- that else first :: (rest -- that)
    }
  }.ensuring(res => res.size <= size && res.bsize <= bsize && res.content[TT] == content[TT] -- that.content[TT])

  def &[TT >: T](that: List[TT]): List[TT] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest => if (that.contains(first)) first :: (rest & that) else rest & that
    }
  }.ensuring(res => res.size <= size && res.bsize <= bsize && res.content[TT] == (content[TT] & that.content[TT]))

  /** Keeps the first occurrence of each element. */
  def unique: List[T] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest => first :: (rest.unique - first)
    }
  }

  def replace[TT >: T](from: TT, to: TT): List[TT] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest => (if (first == from) to else first) :: rest.replace(from, to)
    }
  }.ensuring(res =>
    res.size == size &&
      res.bsize == bsize &&
      res.content[TT] == (if (content[TT].contains(from)) content[TT] - from + to else content[TT]))

  // Higher-order operations

  def map[R](f: T => R): List[R] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest => f(first) :: rest.map[R](f)
    }
  }.ensuring(res => res.size == size && res.bsize == bsize)

  def flatMap[R](f: T => List[R]): List[R] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest => f(first) ++ rest.flatMap[R](f)
    }
  }

  def foldLeft[R](z: R)(f: (R, T) => R): R = {
    decreases(this)
    this match {
      case Nil => z
      case first :: rest => rest.foldLeft[R](f(z, first))(f)
    }
  }

  def foldRight[R](z: R)(f: (T, R) => R): R = {
    decreases(this)
    this match {
      case Nil => z
      case first :: rest => f(first, rest.foldRight[R](z)(f))
    }
  }

  def scanLeft[R](z: R)(f: (R, T) => R): List[R] = {
    decreases(this)
    this match {
      case Nil => z :: Nil
      case first :: rest => z :: rest.scanLeft[R](f(z, first))(f)
    }
  }.ensuring(res => !res.isEmpty)

  def scanRight[R](z: R)(f: (T, R) => R): List[R] = {
    decreases(this)
    this match {
      case Nil => z :: Nil
      case first :: rest =>
        val later = rest.scanRight[R](z)(f)
        f(first, later.head) :: later
    }
  }.ensuring(res => !res.isEmpty)

  def forall(p: T => Boolean): Boolean = {
    decreases(this)
    this match {
      case Nil => true
      case first :: rest => p(first) && rest.forall(p)
    }
  }

  def exists(p: T => Boolean): Boolean = !forall((elem: T) => !p(elem))

  def find(p: T => Boolean): Option[T] = {
    decreases(this)
    this match {
      case Nil => None
      case first :: rest => if (p(first)) Some[T](first) else rest.find(p)
    }
  }.ensuring(res => res.isEmpty || (content[T].contains(res.get) && p(res.get)))

  def filter(p: T => Boolean): List[T] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest => if (p(first)) first :: rest.filter(p) else rest.filter(p)
    }
  }.ensuring(res => res.size <= size && res.bsize <= bsize && res.content[T].subsetOf(content[T]) && res.forall(p))

  def filterNot(p: T => Boolean): List[T] = {
    filter((elem: T) => !p(elem))
  }.ensuring(res =>
    res.size <= size && res.bsize <= bsize && res.content[T].subsetOf(content[T]) && res.forall((elem: T) => !p(elem)))

  /** What `for (case p <- this)` starts with: it gives what `p` binds, for each item that matches. */
  def withCase[R](pick: T => stainless.lang.Option[R]): List[R] = {
    decreases(this)
    this match {
      case Nil => Nil
      case first :: rest =>
        pick(first) match {
          case stainless.lang.Some(picked) => picked :: rest.withCase[R](pick)
          case stainless.lang.None() => rest.withCase[R](pick)
        }
    }
  }

  def withFilter(p: T => Boolean): List[T] = {
    filter(p)
  }.ensuring(res => res.size <= size && res.bsize <= bsize && res.content[T].subsetOf(content[T]) && res.forall(p))

  def partition(p: T => Boolean): (List[T], List[T]) = {
    decreases(this)
    this match {
      case Nil => (this, this)
      case first :: rest =>
        val parts = rest.partition(p)
        if (p(first)) (first :: parts._1, parts._2) else (parts._1, first :: parts._2)
    }
  }.ensuring(res => res._1 == filter(p) && res._2 == filterNot(p))

  def bcount(p: T => Boolean): BigInt = {
    decreases(this)
    this match {
      case Nil => BigInt(0)
      case first :: rest => if (p(first)) rest.bcount(p) + 1 else rest.bcount(p)
    }
  }.ensuring(res => res == filter(p).bsize)

  def count(p: T => Boolean): Int = {
    decreases(this)
    this match {
      case Nil => 0
      case first :: rest => if (p(first)) List.cappedSum(rest.count(p), 1) else rest.count(p)
    }
  }.ensuring(res => res == filter(p).size)

  def groupBy[TT >: T, R](f: TT => R): Map[R, List[TT]] = {
    decreases(this)
    this match {
      case Nil => Map[R, List[TT]]()
      case first :: rest =>
        val groups = rest.groupBy[TT, R](f)
        val key = f(first)
        groups.updated(key, first :: groups.getOrElse(key, Nil))
    }
  }

  @extern @pure
  def toScala: scala.collection.immutable.List[T] = {
    val (elems, cells) = (scala.collection.immutable.List.newBuilder[T], Iterator.iterate(this)(_.tail))
    cells.takeWhile(_.nonEmpty).foreach(elems += _.head)
    elems.result()
  }
}

final case class ::[+A](first: A, next: List[A]) extends List[A]

case object Nil extends List[Nothing]

object List {
  @primitive("list.of")
  def apply[T](elems: T*): List[T]

  def empty[T]: List[T] = Nil

  @extern @pure
  def fromScala[A](list: scala.collection.immutable.List[A]): List[A] = apply(list: _*)

  def bfill[T](n: BigInt)(x: T): List[T] = {
    decreases(if (n > 0) n else BigInt(0))
    if (n > 0) x :: bfill[T](n - 1)(x) else Nil
  }.ensuring(res =>
    if (n > 0) res.content[T] == Set[T](x) && res.bsize == n else res.content[T] == Set[T]() && res.bsize == 0)

  def fill[T](n: Int)(x: T): List[T] = {
    decreases(if (n > 0) n else 0)
    if (n > 0) x :: fill[T](n - 1)(x) else Nil
  }.ensuring(res =>
    if (n > 0) res.content[T] == Set[T](x) && res.size == n else res.content[T] == Set[T]() && res.size == 0)

  /** The integers from `start` up to, but not including, `until`. */
  def brange(start: BigInt, until: BigInt): List[BigInt] = {
    require(start <= until)
    decreases(until - start)
    if (start < until) start :: brange(start + 1, until) else Nil
  }.ensuring(res => res.bsize == until - start)

  def range(start: Int, until: Int): List[Int] = {
    require(start <= until && (start >= 0 || until <= Int.MaxValue + start))
    decreases(until - start)
    if (start < until) start :: range(start + 1, until) else Nil
  }.ensuring(res => res.size == until - start)

  private[covcollection] def cappedSum(a: Int, b: Int): Int = {
    require(a >= 0 && b >= 0)
    if (a > Int.MaxValue - b) Int.MaxValue else a + b
  }

  def mkString[A](l: List[A], mid: String, f: A => String): String = {
    decreases(l)
    l match {
      case Nil => ""
      case only :: Nil => f(only)
      case first :: rest => f(first) + mid + mkString[A](rest, mid, f)
    }
  }
}
