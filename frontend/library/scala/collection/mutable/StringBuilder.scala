package scala.collection.mutable

final class StringBuilder(private var text: String = "", private[scala] var changes: BigInt = 0)
    extends Iterable[Char] with runtime.MutableCollection {
  def toList: List[Char] = text.toList

  private def become(other: String): Unit = {
    text = other
    changes += 1
  }

  override def toString: String = text
  def result(): String = text
  def length: Int = text.length
  def size: Int = text.length
  def isEmpty: Boolean = text.isEmpty
  def nonEmpty: Boolean = text.nonEmpty
  def apply(index: Int): Char = { require(0 <= index && index < length); text.charAt(index) }
  def charAt(index: Int): Char = { require(0 <= index && index < length); text.charAt(index) }
  def reverse: StringBuilder = new StringBuilder(text.reverse)
  def clear(): Unit = become("")

  def append[A](x: A)(using textOf: A => String): StringBuilder = { become(text + textOf(x)); this }
  def +=(c: Char): StringBuilder = { become(text + c); this }
  def ++=(more: String): StringBuilder = { become(text + more); this }
  def addOne(c: Char): StringBuilder = this += c
  def addAll(more: String): StringBuilder = this ++= more

  def update(index: Int, c: Char): Unit = { require(0 <= index && index < length); become(text.updated(index, c)) }

  def deleteCharAt(index: Int): StringBuilder = {
    require(0 <= index && index < length)
    become(text.take(index) + text.drop(index + 1))
    this
  }

  def setLength(length: Int): Unit = { require(length >= 0); become(text.take(length).padTo(length, 0)) }
}
