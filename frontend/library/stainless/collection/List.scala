package stainless.collection

import stainless.annotation._
import stainless.lang._

/** A finite, immutable, invariant list.
  *
  * Proofs unfold these definitions, so the way in which each one recurses is part of its interface.
  * A name that starts with an extra `i` is the variant that counts in `Int` instead of `BigInt`.
  */
sealed abstract class List[T] {

  // Size and membership

  def size: BigInt = {
    decreases(this)
    this match {
      case Nil() => BigInt(0)
      case Cons(_, rest) => BigInt(1) + rest.size
    }
  }.ensuring(res => res >= 0)

  def length: BigInt = size

  /** The size, or `Int.MaxValue` if the list is longer than that. */
  def isize: Int = {
    decreases(this)
    this match {
      case Nil() => 0
      case Cons(_, rest) =>
        val counted = rest.isize
        if (counted < Int.MaxValue) counted + 1 else counted
    }
  }.ensuring(res => res >= 0)

  def isEmpty: Boolean = this match {
    case Nil() => true
    case Cons(_, _) => false
  }

  def nonEmpty: Boolean = !isEmpty

  def content: Set[T] = {
    decreases(this)
    this match {
      case Nil() => Set[T]()
      case Cons(first, rest) => rest.content + first
    }
  }

  def toSet: Set[T] = foldLeft[Set[T]](Set[T]())((seen: Set[T], elem: T) => seen + elem)

  def contains(v: T): Boolean = {
    decreases(this)
    this match {
      case Nil() => false
      case Cons(first, rest) => first == v || rest.contains(v)
    }
  }.ensuring(res => res == content.contains(v))

  // The two ends

  def head: T = {
    require(this != Nil[T]())
    this match {
      case Cons(first, _) => first
    }
  }

  def tail: List[T] = {
    require(this != Nil[T]())
    this match {
      case Cons(_, rest) => rest
    }
  }

  def last: T = {
    require(!isEmpty)
    decreases(this)
    this match {
      case Cons(only, Nil()) => only
      case Cons(_, rest) => rest.last
    }
  }.ensuring(res => contains(res))

  def init: List[T] = {
    require(!isEmpty)
    decreases(this)
    this match {
      case Cons(_, Nil()) => Nil[T]()
      case Cons(first, rest) => Cons[T](first, rest.init)
    }
  }.ensuring(res => res.size == size - 1 && res.content.subsetOf(content))

  def headOption: Option[T] = {
    this match {
      case Nil() => None[T]()
      case Cons(first, _) => Some[T](first)
    }
  }.ensuring(res => res.isDefined != isEmpty)

  def tailOption: Option[List[T]] = {
    this match {
      case Nil() => None[List[T]]()
      case Cons(_, rest) => Some[List[T]](rest)
    }
  }.ensuring(res => res.isDefined != isEmpty)

  def lastOption: Option[T] = {
    decreases(this)
    this match {
      case Nil() => None[T]()
      case Cons(first, rest) =>
        val later = rest.lastOption
        if (later.isDefined) later else Some[T](first)
    }
  }.ensuring(res => res.isDefined != isEmpty)

  // Joining and reordering

  def ::(t: T): List[T] = Cons[T](t, this)

  def ++(that: List[T]): List[T] = {
    decreases(this)
    this match {
      case Nil() => that
      case Cons(first, rest) => Cons[T](first, rest ++ that)
    }
  }.ensuring(res =>
    res.content == content ++ that.content &&
      res.size == size + that.size &&
      (that != Nil[T]() || res == this))

  def :+(t: T): List[T] = {
    decreases(this)
    this match {
      case Nil() => Cons[T](t, Nil[T]())
      case Cons(first, rest) => Cons[T](first, rest :+ t)
    }
  }.ensuring(res =>
    res.size == size + 1 &&
      res.isize == (if (isize < Int.MaxValue) isize + 1 else isize) &&
      res.content == content + t &&
      res == this ++ Cons[T](t, Nil[T]()))

  def reverse: List[T] = {
    decreases(this)
    this match {
      case Nil() => Nil[T]()
      case Cons(first, rest) => rest.reverse :+ first
    }
  }.ensuring(res => res.size == size && res.isize == isize && res.content == content)

  /** Moves the first `s` elements to the end. `s` is taken modulo the size. */
  def rotate(s: BigInt): List[T] = {
    if (isEmpty) this
    else {
      val cut = s.mod(size)
      drop(cut) ++ take(cut)
    }
  }.ensuring(res => res.size == size)

  /** Appends copies of `e` until there are `s` elements. */
  def padTo(s: BigInt, e: T): List[T] = {
    decreases(if (s > 0) s else BigInt(0))
    if (s <= 0) this
    else {
      this match {
        case Nil() => Cons[T](e, padTo(s - 1, e))
        case Cons(first, rest) => Cons[T](first, rest.padTo(s - 1, e))
      }
    }
  }.ensuring(res => if (s <= size) res == this else res.size == s && res.content == content + e)

  def zip[B](that: List[B]): List[(T, B)] = {
    decreases(this)
    (this, that) match {
      case (Cons(left, lefts), Cons(right, rights)) => Cons[(T, B)]((left, right), lefts.zip[B](rights))
      case _ => Nil[(T, B)]()
    }
  }.ensuring(res => res.size == (if (size <= that.size) size else that.size))

  // Positions

  def apply(index: BigInt): T = {
    require(0 <= index && index < size)
    decreases(index)
    this match {
      case Cons(first, rest) => if (index == 0) first else rest.apply(index - 1)
    }
  }.ensuring(res => contains(res))

  def iapply(index: Int): T = {
    require(0 <= index && index < isize)
    decreases(this)
    this match {
      case Cons(first, rest) => if (index == 0) first else rest.iapply(index - 1)
    }
  }.ensuring(res => contains(res))

  def updated(i: BigInt, y: T): List[T] = {
    require(0 <= i && i < size)
    decreases(i)
    this match {
      case Cons(first, rest) => if (i == 0) Cons[T](y, rest) else Cons[T](first, rest.updated(i - 1, y))
    }
  }.ensuring(res => res.size == size && res.apply(i) == y)

  def iupdated(i: Int, y: T): List[T] = {
    require(0 <= i && i < isize)
    decreases(this)
    this match {
      case Cons(first, rest) => if (i == 0) Cons[T](y, rest) else Cons[T](first, rest.iupdated(i - 1, y))
    }
  }.ensuring(res => res.isize == isize && res.iapply(i) == y)

  /** The position of the first `elem`, or -1. */
  def indexOf(elem: T): BigInt = {
    decreases(this)
    this match {
      case Nil() => BigInt(-1)
      case Cons(first, _) if first == elem => BigInt(0)
      case Cons(_, rest) =>
        val later = rest.indexOf(elem)
        if (later < 0) BigInt(-1) else later + 1
    }
  }.ensuring(res => (res >= 0) == content.contains(elem) && res < size)

  /** The position of the first element that satisfies `p`, or -1. */
  def indexWhere(p: T => Boolean): BigInt = {
    decreases(this)
    this match {
      case Nil() => BigInt(-1)
      case Cons(first, _) if p(first) => BigInt(0)
      case Cons(_, rest) =>
        val later = rest.indexWhere(p)
        if (later < 0) BigInt(-1) else later + 1
    }
  }.ensuring(res => (res >= 0) == exists(p))

  /** Inserts `l` before position `pos`. A negative position counts from the end. */
  def insertAt(pos: BigInt, l: List[T]): List[T] = {
    require(-pos <= size && pos <= size)
    spliceIn(if (pos < 0) size + pos else pos, l)
  }.ensuring(res => res.size == size + l.size && res.content == content ++ l.content)

  def insertAt(pos: BigInt, e: T): List[T] = {
    require(-pos <= size && pos <= size)
    spliceIn(if (pos < 0) size + pos else pos, Cons[T](e, Nil[T]()))
  }.ensuring(res => res.size == size + 1 && res.content == content + e)

  private def spliceIn(pos: BigInt, added: List[T]): List[T] = {
    decreases(this)
    this match {
      case Cons(first, rest) if pos > 0 => Cons[T](first, rest.spliceIn(pos - 1, added))
      case _ => added ++ this
    }
  }.ensuring(res => res.size == size + added.size && res.content == content ++ added.content)

  /** Overwrites the elements from position `pos` on with `l`. A negative position counts from the end. */
  def replaceAt(pos: BigInt, l: List[T]): List[T] = {
    require(-pos <= size && pos <= size)
    overwrite(if (pos < 0) size + pos else pos, l)
  }.ensuring(res => res.content.subsetOf(l.content ++ content))

  private def overwrite(pos: BigInt, patch: List[T]): List[T] = {
    decreases(this)
    this match {
      case Cons(first, rest) if pos > 0 => Cons[T](first, rest.overwrite(pos - 1, patch))
      case _ => patch ++ drop(patch.size)
    }
  }.ensuring(res => res.content.subsetOf(patch.content ++ content))

  // Cutting

  def take(i: BigInt): List[T] = {
    decreases(this)
    this match {
      case Cons(first, rest) if i > 0 => Cons[T](first, rest.take(i - 1))
      case _ => Nil[T]()
    }
  }.ensuring(res =>
    res.content.subsetOf(content) &&
      res.size == (if (i <= 0) BigInt(0) else if (i >= size) size else i))

  def itake(i: Int): List[T] = {
    require(0 <= i)
    decreases(this)
    this match {
      case Cons(first, rest) if i > 0 => Cons[T](first, rest.itake(i - 1))
      case _ => Nil[T]()
    }
  }.ensuring(res => res.content.subsetOf(content) && res.isize == (if (i >= isize) isize else i))

  def drop(i: BigInt): List[T] = {
    decreases(this)
    this match {
      case Cons(_, rest) if i > 0 => rest.drop(i - 1)
      case _ => this
    }
  }.ensuring(res =>
    res.content.subsetOf(content) &&
      res.size == (if (i <= 0) size else if (i >= size) BigInt(0) else size - i))

  def idrop(i: Int): List[T] = {
    require(0 <= i)
    decreases(this)
    this match {
      case Cons(_, rest) if i > 0 => rest.idrop(i - 1)
      case _ => this
    }
  }.ensuring(res => res.content.subsetOf(content))

  def slice(from: BigInt, to: BigInt): List[T] = {
    require(0 <= from && from <= to && to <= size)
    drop(from).take(to - from)
  }

  def islice(from: Int, to: Int): List[T] = {
    require(0 <= from && from <= to && to <= isize)
    decreases(this)
    this match {
      case Cons(_, rest) if from > 0 => rest.islice(from - 1, to - 1)
      case Cons(first, rest) if to > 0 => Cons[T](first, rest.islice(0, to - 1))
      case _ => Nil[T]()
    }
  }.ensuring(res => res.content.subsetOf(content) && res.isize == to - from)

  def takeWhile(p: T => Boolean): List[T] = {
    decreases(this)
    this match {
      case Cons(first, rest) if p(first) => Cons[T](first, rest.takeWhile(p))
      case _ => Nil[T]()
    }
  }.ensuring(res => res.forall(p) && res.size <= size && res.content.subsetOf(content))

  def dropWhile(p: T => Boolean): List[T] = {
    decreases(this)
    this match {
      case Cons(first, rest) if p(first) => rest.dropWhile(p)
      case _ => this
    }
  }.ensuring(res => res.size <= size && res.content.subsetOf(content) && (res.isEmpty || !p(res.head)))

  def splitAtIndex(index: BigInt): (List[T], List[T]) = {
    decreases(this)
    this match {
      case Cons(first, rest) if index > 0 =>
        val halves = rest.splitAtIndex(index - 1)
        val front: List[T] = Cons[T](first, halves._1)
        (front, halves._2)
      case _ => (List.empty[T], this)
    }
  }.ensuring(res => res._1 ++ res._2 == this && res._1 == take(index) && res._2 == drop(index))

  /** The two halves. The second gets the odd element. */
  def evenSplit: (List[T], List[T]) = {
    val half = size / 2
    (take(half), drop(half))
  }

  /** The runs between the occurrences of `e`. To cut at a position, use `splitAtIndex`. */
  def splitAt(e: T): List[List[T]] = split(Cons[T](e, Nil[T]()))

  /** The runs between the occurrences of any of `seps`. */
  def split(seps: List[T]): List[List[T]] = {
    decreases(this)
    this match {
      case Nil() => Cons[List[T]](Nil[T](), Nil[List[T]]())
      case Cons(first, rest) =>
        val runs = rest.split(seps)
        if (seps.contains(first)) Cons[List[T]](Nil[T](), runs)
        else Cons[List[T]](Cons[T](first, runs.head), runs.tail)
    }
  }.ensuring(res => res != Nil[List[T]]())

  /** Consecutive groups of `s` elements. The last may be shorter. */
  def chunks(s: BigInt): List[List[T]] = {
    require(s > 0)
    fillChunks(s, Nil[List[T]](), Nil[T](), s)
  }

  private def fillChunks(width: BigInt, full: List[List[T]], current: List[T], room: BigInt): List[List[T]] = {
    decreases(this)
    this match {
      case Nil() => if (current.isEmpty) full else full :+ current
      case Cons(first, rest) =>
        if (room > 0) rest.fillChunks(width, full, current :+ first, room - 1)
        else rest.fillChunks(width, full :+ current, Cons[T](first, Nil[T]()), width - 1)
    }
  }

  // Removing and replacing by value

  /** Removes every occurrence of `e`. */
  def -(e: T): List[T] = {
    decreases(this)
    this match {
      case Nil() => Nil[T]()
      case Cons(first, rest) => if (first == e) rest - e else Cons[T](first, rest - e)
    }
  }.ensuring(res => res.size <= size && res.content == content - e)

  def --(that: List[T]): List[T] = {
    decreases(this)
    this match {
      case Nil() => Nil[T]()
      case Cons(first, rest) => if (that.contains(first)) rest -- that else Cons[T](first, rest -- that)
    }
  }.ensuring(res => res.size <= size && res.content == content -- that.content)

  def &(that: List[T]): List[T] = {
    decreases(this)
    this match {
      case Nil() => Nil[T]()
      case Cons(first, rest) => if (that.contains(first)) Cons[T](first, rest & that) else rest & that
    }
  }.ensuring(res => res.size <= size && res.content == (content & that.content))

  /** Keeps the first occurrence of each element. */
  def unique: List[T] = {
    decreases(this)
    this match {
      case Nil() => Nil[T]()
      case Cons(first, rest) => Cons[T](first, rest.unique - first)
    }
  }

  def replace(from: T, to: T): List[T] = {
    decreases(this)
    this match {
      case Nil() => Nil[T]()
      case Cons(first, rest) => Cons[T](if (first == from) to else first, rest.replace(from, to))
    }
  }.ensuring(res =>
    res.size == size && res.content == (if (content.contains(from)) content - from + to else content))

  // Higher-order operations

  def map[R](f: T => R): List[R] = {
    decreases(this)
    this match {
      case Nil() => Nil[R]()
      case Cons(first, rest) => Cons[R](f(first), rest.map[R](f))
    }
  }.ensuring(res => res.size == size)

  def flatMap[R](f: T => List[R]): List[R] = {
    decreases(this)
    this match {
      case Nil() => Nil[R]()
      case Cons(first, rest) => f(first) ++ rest.flatMap[R](f)
    }
  }

  def foldLeft[R](z: R)(f: (R, T) => R): R = {
    decreases(this)
    this match {
      case Nil() => z
      case Cons(first, rest) => rest.foldLeft[R](f(z, first))(f)
    }
  }

  def foldRight[R](z: R)(f: (T, R) => R): R = {
    decreases(this)
    this match {
      case Nil() => z
      case Cons(first, rest) => f(first, rest.foldRight[R](z)(f))
    }
  }

  def scanLeft[R](z: R)(f: (R, T) => R): List[R] = {
    decreases(this)
    this match {
      case Nil() => Cons[R](z, Nil[R]())
      case Cons(first, rest) => Cons[R](z, rest.scanLeft[R](f(z, first))(f))
    }
  }.ensuring(res => !res.isEmpty)

  def scanRight[R](z: R)(f: (T, R) => R): List[R] = {
    decreases(this)
    this match {
      case Nil() => Cons[R](z, Nil[R]())
      case Cons(first, rest) =>
        val later = rest.scanRight[R](z)(f)
        Cons[R](f(first, later.head), later)
    }
  }.ensuring(res => !res.isEmpty)

  def forall(p: T => Boolean): Boolean = {
    decreases(this)
    this match {
      case Nil() => true
      case Cons(first, rest) => p(first) && rest.forall(p)
    }
  }

  def exists(p: T => Boolean): Boolean = !forall((elem: T) => !p(elem))

  def find(p: T => Boolean): Option[T] = {
    decreases(this)
    this match {
      case Nil() => None[T]()
      case Cons(first, rest) => if (p(first)) Some[T](first) else rest.find(p)
    }
  }.ensuring(res => res.isEmpty || (content.contains(res.get) && p(res.get)))

  def filter(p: T => Boolean): List[T] = {
    decreases(this)
    this match {
      case Nil() => Nil[T]()
      case Cons(first, rest) => if (p(first)) Cons[T](first, rest.filter(p)) else rest.filter(p)
    }
  }.ensuring(res => res.size <= size && res.content.subsetOf(content) && res.forall(p))

  def filterNot(p: T => Boolean): List[T] = {
    filter((elem: T) => !p(elem))
  }.ensuring(res => res.size <= size && res.content.subsetOf(content) && res.forall((elem: T) => !p(elem)))

  /** What `for (case p <- this)` starts with: it gives what `p` binds, for each item that matches. */
  def withCase[R](pick: T => Option[R]): List[R] = {
    decreases(this)
    this match {
      case Nil() => Nil[R]()
      case Cons(first, rest) =>
        pick(first) match {
          case Some(picked) => Cons[R](picked, rest.withCase[R](pick))
          case None() => rest.withCase[R](pick)
        }
    }
  }

  def withFilter(p: T => Boolean): List[T] = {
    filter(p)
  }.ensuring(res => res.size <= size && res.content.subsetOf(content) && res.forall(p))

  def partition(p: T => Boolean): (List[T], List[T]) = {
    decreases(this)
    this match {
      case Nil() => (this, this)
      case Cons(first, rest) =>
        val parts = rest.partition(p)
        if (p(first)) (first :: parts._1, parts._2) else (parts._1, first :: parts._2)
    }
  }.ensuring(res => res._1 == filter(p) && res._2 == filterNot(p))

  def count(p: T => Boolean): BigInt = {
    decreases(this)
    this match {
      case Nil() => BigInt(0)
      case Cons(first, rest) => if (p(first)) rest.count(p) + 1 else rest.count(p)
    }
  }.ensuring(res => res == filter(p).size)

  def groupBy[R](f: T => R): Map[R, List[T]] = {
    decreases(this)
    this match {
      case Nil() => Map[R, List[T]]()
      case Cons(first, rest) =>
        val groups = rest.groupBy[R](f)
        val key = f(first)
        groups.updated(key, Cons[T](first, groups.getOrElse(key, Nil[T]())))
    }
  }

  @extern @pure
  def toScala: scala.collection.immutable.List[T] = {
    val (elems, cells) = (scala.collection.immutable.List.newBuilder[T], Iterator.iterate(this)(_.tail))
    cells.takeWhile(_.nonEmpty).foreach(elems += _.head)
    elems.result()
  }
}

case class Cons[T](h: T, t: List[T]) extends List[T]

case class Nil[T]() extends List[T]

object List {
  @primitive("list.of")
  def apply[T](elems: T*): List[T]

  def empty[T]: List[T] = Nil[T]()

  @extern @pure
  def fromScala[A](list: scala.collection.immutable.List[A]): List[A] = apply(list: _*)

  def fill[T](n: BigInt)(x: T): List[T] = {
    decreases(if (n > 0) n else BigInt(0))
    if (n > 0) Cons[T](x, fill[T](n - 1)(x)) else Nil[T]()
  }.ensuring(res =>
    if (n > 0) res.content == Set[T](x) && res.size == n else res.content == Set[T]() && res.size == 0)

  def ifill[T](n: Int)(x: T): List[T] = {
    decreases(if (n > 0) n else 0)
    if (n > 0) Cons[T](x, ifill[T](n - 1)(x)) else Nil[T]()
  }.ensuring(res =>
    if (n > 0) res.content == Set[T](x) && res.isize == n else res.content == Set[T]() && res.isize == 0)

  /** The integers from `start` up to, but not including, `until`. */
  def range(start: BigInt, until: BigInt): List[BigInt] = {
    require(start <= until)
    decreases(until - start)
    if (start < until) Cons[BigInt](start, range(start + 1, until)) else Nil[BigInt]()
  }.ensuring(res => res.size == until - start)

  def mkString[A](l: List[A], mid: String, f: A => String): String = {
    decreases(l)
    l match {
      case Nil() => ""
      case Cons(only, Nil()) => f(only)
      case Cons(first, rest) => f(first) + mid + mkString[A](rest, mid, f)
    }
  }
}

/** Lets a pattern be written `first :: rest`. */
object :: {
  def unapply[A](l: List[A]): Option[(A, List[A])] = l match {
    case Nil() => None[(A, List[A])]()
    case Cons(first, rest) => Some[(A, List[A])]((first, rest))
  }
}
