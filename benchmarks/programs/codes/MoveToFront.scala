// expect: valid
// The move-to-front transform replaces each symbol by its position in a list of recently seen ones.
// It can be undone, and it turns every repeated symbol into a zero.
import stainless.collection._
import stainless.lang._

object MoveToFront {
  def position[T](recent: List[T], symbol: T): BigInt = {
    require(recent.contains(symbol))
    decreases(recent)
    if (recent.head == symbol) BigInt(0) else position(recent.tail, symbol) + 1
  }.ensuring(res => 0 <= res && res < recent.size && recent(res) == symbol)

  def removeFirst[T](recent: List[T], symbol: T): List[T] = {
    require(recent.contains(symbol))
    decreases(recent)
    if (recent.head == symbol) recent.tail else recent.head :: removeFirst(recent.tail, symbol)
  }.ensuring(res => res.size == recent.size - 1 && res.content + symbol == recent.content)

  def promote[T](recent: List[T], symbol: T): List[T] = {
    require(recent.contains(symbol))
    symbol :: removeFirst(recent, symbol)
  }.ensuring(res => res.size == recent.size && res.content == recent.content)

  def allBelow(codes: List[BigInt], limit: BigInt): Boolean = {
    decreases(codes)
    codes match {
      case Nil() => true
      case Cons(code, rest) => 0 <= code && code < limit && allBelow(rest, limit)
    }
  }

  def encode[T](recent: List[T], message: List[T]): List[BigInt] = {
    require(message.content.subsetOf(recent.content))
    decreases(message)
    message match {
      case Nil() => Nil[BigInt]()
      case Cons(symbol, rest) => position(recent, symbol) :: encode(promote(recent, symbol), rest)
    }
  }.ensuring(res => res.size == message.size && allBelow(res, recent.size))

  def decode[T](recent: List[T], codes: List[BigInt]): List[T] = {
    require(allBelow(codes, recent.size))
    decreases(codes)
    codes match {
      case Nil() => Nil[T]()
      case Cons(code, rest) =>
        val symbol = recent(code)
        symbol :: decode(promote(recent, symbol), rest)
    }
  }

  def decodeAfterEncode[T](recent: List[T], message: List[T]): Unit = {
    require(message.content.subsetOf(recent.content))
    decreases(message)
    message match {
      case Nil() => ()
      case Cons(symbol, rest) => decodeAfterEncode(promote(recent, symbol), rest)
    }
  }.ensuring(_ => decode(recent, encode(recent, message)) == message)

  def repeatBecomesZero[T](recent: List[T], symbol: T, rest: List[T]): Boolean = {
    require(recent.contains(symbol) && rest.content.subsetOf(recent.content))
    encode(recent, symbol :: symbol :: rest).tail.head == 0
  }.holds
}
