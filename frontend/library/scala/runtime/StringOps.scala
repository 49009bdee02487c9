package scala.runtime

import stainless.annotation.{extern, pure, wrapping}
import stainless.lang.decreases

/** The methods of `String`, and a string as a sequence of UTF-16 code units. */
object StringOps {
  @primitive("string.length") private def lengthOf(s: String): BigInt
  @primitive("string.substring") private def between(s: String, start: BigInt, end: BigInt): String
  @primitive("string.code") private def codeOf(s: String): BigInt

  extension (s: String) {
    /** No string has more than `Int.MaxValue` units. */
    def length: Int = {
      assume(lengthOf(s) <= Int.MaxValue)
      lengthOf(s).toInt
    }.ensuring(res => res >= 0)

    def size: Int = s.length
    def isEmpty: Boolean = s == ""
    def nonEmpty: Boolean = s != ""
    def indices: Range = Range(0, s.length)

    def charAt(index: Int): Char = { require(0 <= index && index < s.length); unitAt(s, index) }
    def apply(index: Int): Char = { require(0 <= index && index < s.length); unitAt(s, index) }
    def lift(index: Int): Option[Char] = if (0 <= index && index < s.length) Some(unitAt(s, index)) else None
    def head: Char = { require(s.nonEmpty); unitAt(s, 0) }
    def last: Char = { require(s.nonEmpty); unitAt(s, lengthOf(s) - 1) }
    def headOption: Option[Char] = if (s.isEmpty) None else Some(s.head)
    def lastOption: Option[Char] = if (s.isEmpty) None else Some(s.last)

    def substring(begin: Int): String = { require(0 <= begin && begin <= s.length); between(s, begin, lengthOf(s)) }
    def substring(begin: Int, end: Int): String = {
      require(0 <= begin && begin <= end && end <= s.length)
      between(s, begin, end)
    }

    def tail: String = { require(s.nonEmpty); between(s, 1, lengthOf(s)) }
    def init: String = { require(s.nonEmpty); between(s, 0, lengthOf(s) - 1) }
    def take(n: Int): String = between(s, 0, clamped(s, n))
    def drop(n: Int): String = between(s, clamped(s, n), lengthOf(s))
    def takeRight(n: Int): String = between(s, lengthOf(s) - clamped(s, n), lengthOf(s))
    def dropRight(n: Int): String = between(s, 0, lengthOf(s) - clamped(s, n))
    def slice(from: Int, until: Int): String = s.take(until).drop(from)
    def splitAt(n: Int): (String, String) = (s.take(n), s.drop(n))

    def updated(index: Int, elem: Char): String = {
      require(0 <= index && index < s.length)
      s.take(index) + elem + s.drop(index + 1)
    }

    def concat(that: String): String = s + that
    def ++(that: String): String = s + that
    def :+(c: Char): String = s + c
    def appended(c: Char): String = s + c
    def prepended(c: Char): String = c.toString + s
    def padTo(length: Int, elem: Char): String = if (length <= s.length) s else s + elem.toString * (length - s.length)

    def *(n: Int): String = {
      decreases(n.max(0))
      if (n <= 0) "" else s + s * (n - 1)
    }

    def repeat(count: Int): String = { require(count >= 0); s * count }

    /** The two units of a surrogate pair stay in their order. */
    def reverse: String = {
      decreases(lengthOf(s))
      if (s.isEmpty) ""
      else if (s.head.isHighSurrogate && s.tail.nonEmpty && s.tail.head.isLowSurrogate) s.drop(2).reverse + s.take(2)
      else s.tail.reverse + s.take(1)
    }.ensuring(res => lengthOf(res) == lengthOf(s))

    def compareTo(that: String): Int = compared(charsOf(s), charsOf(that))
    def compare(that: String): Int = s.compareTo(that)
    def <(that: String): Boolean = s.compareTo(that) < 0
    def <=(that: String): Boolean = s.compareTo(that) <= 0
    def >(that: String): Boolean = s.compareTo(that) > 0
    def >=(that: String): Boolean = s.compareTo(that) >= 0

    def startsWith(prefix: String): Boolean =
      lengthOf(prefix) <= lengthOf(s) && between(s, 0, lengthOf(prefix)) == prefix
    def endsWith(suffix: String): Boolean =
      lengthOf(suffix) <= lengthOf(s) && between(s, lengthOf(s) - lengthOf(suffix), lengthOf(s)) == suffix
    def stripPrefix(prefix: String): String = if (s.startsWith(prefix)) s.drop(prefix.length) else s
    def stripSuffix(suffix: String): String = if (s.endsWith(suffix)) s.dropRight(suffix.length) else s

    def indexOf(c: Char): Int = charsOf(s).indexOf[Char](c)
    def indexOf(c: Char, from: Int): Int = charsOf(s).indexOf[Char](c, from)
    def indexOf(part: String): Int = search(s, part, 0)
    def indexOf(part: String, from: Int): Int = search(s, part, from.max(0).min(s.length))
    def lastIndexOf(c: Char): Int = charsOf(s).lastIndexOf[Char](c)
    def contains(c: Char): Boolean = charsOf(s).has(c)
    def contains(part: String): Boolean = s.indexOf(part) >= 0
    def indexWhere(p: {x: Char with charsOf(s).has(x)} => Boolean): Int = charsOf(s).indexWhere(p)
    def lastIndexWhere(p: {x: Char with charsOf(s).has(x)} => Boolean): Int = charsOf(s).lastIndexWhere(p)

    def replace(old: Char, other: Char): String = stringOf(charsOf(s).map(c => if (c == old) other else c))
    def replace(old: String, other: String): String =
      if (old.isEmpty) other + charsOf(s).joined("", c => c.toString + other) else pieces(s, old).joined(other, part => part)

    /** Empty parts at the end are dropped, unless the separator does not occur. */
    def split(separator: Char): Array[String] = {
      require(separator < 0xd800 || separator > 0xdfff)
      ArrayOps.arrayOf(parts(s, separator.toString))
    }

    /** Of a regular expression other than plain text, one escaped sign or `\s+`, nothing is known. */
    def split(regex: String): Array[String] = {
      require(isKnownRegex(regex) || isRegex(regex))
      ArrayOps.arrayOf(
        if (!isKnownRegex(regex)) splitAtMatches(s, regex)
        else if (regex == "\\s+") parts(withSingleSpaces(charsOf(s)), " ")
        else parts(s, regex.stripPrefix("\\")))
    }

    def trim: String = stringOf(charsOf(s).dropWhile(_ <= ' ').reverse.dropWhile(_ <= ' ').reverse)
    def stripMargin: String = withoutMargins(charsOf(s), "", true)
    def isBlank: Boolean = charsOf(s).forall(_.isWhitespace)

    /** The locale is taken to be one in which `i` and `I` go together. */
    def toUpperCase: String = if (isAscii(s)) stringOf(charsOf(s).map(_.toUpper)) else inCase(s, "upper")
    def toLowerCase: String = if (isAscii(s)) stringOf(charsOf(s).map(_.toLower)) else inCase(s, "lower")
    def capitalize: String = if (s.nonEmpty && s.head.isLower) s.head.toUpper.toString + s.tail else s

    def toInt: Int = { require(s.toIntOption.isDefined); s.toIntOption.get }
    def toLong: Long = { require(s.toLongOption.isDefined); s.toLongOption.get }
    def toIntOption: Option[Int] = parsed(s).flatMap(n => if (n.isValidInt) Some(n.toInt) else None)
    def toLongOption: Option[Long] = parsed(s).flatMap(n => if (n.isValidLong) Some(n.toLong) else None)

    def toList: List[Char] = charsOf(s)
    def toSeq: Seq[Char] = new OtherSeq(charsOf(s))
    def toIndexedSeq: IndexedSeq[Char] = new OtherSeq(charsOf(s))
    def toCharArray: Array[Char] = ArrayOps.arrayOf(charsOf(s))
    def iterator: Iterator[Char] = new Iterator(charsOf(s))

    // include predicates with A = Char, items = charsOf(s), has = charsOf(s).has
    // include searches with A = Char, items = charsOf(s), has = charsOf(s).has
    def max(implicit ord: Ordering[Char]): Char = { require(s.nonEmpty); charsOf(s).max[Char](ord) }
    def min(implicit ord: Ordering[Char]): Char = { require(s.nonEmpty); charsOf(s).min[Char](ord) }
    def mkString: String = s
    def mkString(sep: String): String = charsOf(s).joined(sep, c => c.toString)
    def mkString(start: String, sep: String, end: String): String = start + s.mkString(sep) + end
    def toVector: Vector[Char] = Vector.of(charsOf(s))
    def toSet: Set[Char] = Set.of(charsOf(s))
    def toArray: Array[Char] = s.toCharArray

    @primitive("syntax.withFilter") def withFilter(p: Char => Boolean): String
    @primitive("syntax.collect") def collect(cases: Char => Char): String
    @primitive("syntax.collect") def collect[B](cases: Char => B): IndexedSeq[B]
    private[scala] def mapOption(f: {x: Char with charsOf(s).has(x)} => Option[Char]): String = stringOf(charsOf(s).mapOption(f))
    private[scala] def mapOption[B](f: {x: Char with charsOf(s).has(x)} => Option[B]): IndexedSeq[B] =
      new OtherSeq(charsOf(s).mapOption(f))
    def map(f: {x: Char with charsOf(s).has(x)} => Char): String = stringOf(charsOf(s).map(f))
    def map[B](f: {x: Char with charsOf(s).has(x)} => B): IndexedSeq[B] = new OtherSeq(charsOf(s).map(f))
    def flatMap(f: {x: Char with charsOf(s).has(x)} => String): String = charsOf(s).map(f).joined("", part => part)
    def flatMap[B](f: {x: Char with charsOf(s).has(x)} => IterableOnce[B]): IndexedSeq[B] = new OtherSeq(charsOf(s).flatMap(f))
    def filter(p: {x: Char with charsOf(s).has(x)} => Boolean): String = stringOf(charsOf(s).filter(p))
    def filterNot(p: {x: Char with charsOf(s).has(x)} => Boolean): String = stringOf(charsOf(s).filterNot(p))
    def takeWhile(p: {x: Char with charsOf(s).has(x)} => Boolean): String = s.take(charsOf(s).takeWhile(p).length)
    def dropWhile(p: {x: Char with charsOf(s).has(x)} => Boolean): String = s.drop(charsOf(s).takeWhile(p).length)
    def span(p: {x: Char with charsOf(s).has(x)} => Boolean): (String, String) = s.splitAt(charsOf(s).takeWhile(p).length)

    def partition(p: {x: Char with charsOf(s).has(x)} => Boolean): (String, String) = {
      val (kept, others) = charsOf(s).partition(p)
      (stringOf(kept), stringOf(others))
    }

    def groupBy[K](f: {x: Char with charsOf(s).has(x)} => K): Map[K, String] = charsOf(s).groupBy(f).withValues(stringOf)
    def scanLeft[B](z: B)(op: (B, Char) => B): IndexedSeq[B] = new OtherSeq(charsOf(s).scanLeft(z)(op))
    def zip[B](that: IterableOnce[B]): IndexedSeq[(Char, B)] = new OtherSeq(charsOf(s).zip(that))
    def zipWithIndex: IndexedSeq[(Char, Int)] = new OtherSeq(charsOf(s).zipWithIndex)
    def distinct: String = stringOf(charsOf(s).distinct)
    def diff(that: Seq[Char]): String = stringOf(charsOf(s).diff[Char](that))
    def intersect(that: Seq[Char]): String = stringOf(charsOf(s).intersect[Char](that))
    def sorted(implicit ord: Ordering[Char]): String = stringOf(charsOf(s).sorted[Char](ord))
    def sortBy[B](f: Char => B)(implicit ord: Ordering[B]): String = stringOf(charsOf(s).sortBy(f)(ord))

    // include chunks with Self = Text, A = Char, items = charsOf(s), like = stringOf
    // include choices with Self = Text, A = Char, items = charsOf(s), like = stringOf
  }

  extension (c: Char) def +:(s: String): String = c.toString + s

  private type Text[A] = String

  @wrapping private def unitAt(s: String, index: BigInt): Char = {
    require(0 <= index && index < lengthOf(s))
    codeOf(between(s, index, index + 1)).toChar
  }

  private def clamped(s: String, n: Int): BigInt = BigInt(n).max(0).min(lengthOf(s))

  private[scala] def charsOf(s: String): List[Char] = charsFrom(s, 0)

  private def charsFrom(s: String, start: Int): List[Char] = {
    require(0 <= start && start <= s.length)
    decreases(s.length - start)
    if (start == s.length) Nil else new ::(s.charAt(start), charsFrom(s, start + 1))
  }.ensuring(res => res.length == s.length - start)

  private[scala] def stringOf(chars: List[Char]): String = {
    decreases(chars)
    if (chars.isEmpty) "" else chars.head.toString + stringOf(chars.tail)
  }.ensuring(res => lengthOf(res) == chars.length)

  /** The difference of the first units that differ, or else of the lengths. */
  private[scala] def compared(xs: List[Char], ys: List[Char]): Int = {
    decreases(xs)
    if (xs.isEmpty || ys.isEmpty) xs.length - ys.length
    else if (xs.head != ys.head) xs.head - ys.head
    else compared(xs.tail, ys.tail)
  }

  private[scala] def comparedBothWays(xs: List[Char], ys: List[Char]): Unit = {
    decreases(xs)
    if (xs.nonEmpty && ys.nonEmpty) comparedBothWays(xs.tail, ys.tail)
  }.ensuring(_ => (compared(xs, ys) < 0) == (compared(ys, xs) > 0))

  private[scala] def comparedInTurn(xs: List[Char], ys: List[Char], zs: List[Char]): Unit = {
    decreases(xs)
    if (xs.nonEmpty && ys.nonEmpty && zs.nonEmpty) comparedInTurn(xs.tail, ys.tail, zs.tail)
  }.ensuring(_ => compared(xs, ys) > 0 || compared(ys, zs) > 0 || compared(xs, zs) <= 0)

  private def search(s: String, part: String, from: Int): Int = {
    require(0 <= from && from <= s.length)
    decreases(s.length - from)
    if (part.length > s.length - from) -1
    else if (s.substring(from, from + part.length) == part) from
    else if (from == s.length) -1
    else search(s, part, from + 1)
  }.ensuring(res => res == -1 || from <= res && res <= s.length - part.length)

  private def pieces(s: String, separator: String): List[String] = {
    require(separator.nonEmpty)
    decreases(lengthOf(s))
    val at = s.indexOf(separator)
    if (at < 0) List(s) else new ::(s.take(at), pieces(between(s, at + lengthOf(separator), lengthOf(s)), separator))
  }

  private def parts(s: String, separator: String): List[String] =
    if (s.isEmpty) List(s)
    else if (separator.isEmpty) charsOf(s).map(_.toString)
    else pieces(s, separator).reverse.dropWhile(_.isEmpty).reverse

  private def isKnownRegex(regex: String): Boolean =
    regex == "\\s+" || isAscii(regex) && !charsOf(regex).exists(c => ".$|()[{^?*+\\".contains(c)) ||
      regex.length == 2 && regex.head == '\\' && ".$|()[]{}^?*+\\".contains(regex.last)

  private def withSingleSpaces(chars: List[Char]): String = {
    decreases(chars.length)
    def isSpace(c: Char) = c == ' ' || 9 <= c && c <= 13
    if (chars.isEmpty) ""
    else if (isSpace(chars.head)) " " + withSingleSpaces(chars.tail.dropWhile(isSpace))
    else chars.head.toString + withSingleSpaces(chars.tail)
  }

  @extern @pure private def isRegex(regex: String): Boolean = ???
  @extern @pure private def splitAtMatches(s: String, regex: String): List[String] = ???
  @extern @pure private def inCase(s: String, name: String): String = ???

  private def isAscii(s: String): Boolean = charsOf(s).forall(_ < 128)

  private def parsed(s: String): Option[BigInt] = {
    val start: BigInt = if (s.startsWith("-") || s.startsWith("+")) 1 else 0
    val number = if (start == lengthOf(s)) BigInt(-1) else withDigits(0, s, start)
    if (number < 0) None else Some(if (s.startsWith("-")) -number else number)
  }

  /** The number with the digits from `start` on after it, or -1 if any unit there is no digit. */
  private def withDigits(number: BigInt, s: String, start: BigInt): BigInt = {
    require(0 <= start && start <= lengthOf(s))
    decreases(lengthOf(s) - start)
    if (start == lengthOf(s)) number
    else {
      val code = codeOf(between(s, start, start + 1))
      val digit: BigInt = if (code >= 128) RichChar.decimal(unitAt(s, start)) else if (code <= '9') code - '0' else -1
      if (digit < 0) BigInt(-1) else withDigits(10 * number + digit, s, start + 1)
    }
  }

  /** `indent` is the blank start of the line at hand, which stays unless a `|` ends it. */
  private def withoutMargins(rest: List[Char], indent: String, isInMargin: Boolean): String = {
    decreases(rest)
    rest match {
      case Nil => indent
      case c :: more =>
        val endsLine = c == '\n' || c == '\r'
        if (isInMargin && c == '|') withoutMargins(more, "", false)
        else if (isInMargin && c <= ' ' && !endsLine) withoutMargins(more, indent + c, true)
        else indent + c + withoutMargins(more, "", endsLine)
    }
  }
}
