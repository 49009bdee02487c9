// expect: valid
// Run-length coding is a bijection between lists and canonical lists of runs: those in which no run
// is empty and no two neighbours repeat the same value. Encoding never adds entries.
import stainless.collection.*
import stainless.lang.*

object RunLength:
  case class Run[T](value: T, count: BigInt)

  def startsWith[T](runs: List[Run[T]], value: T): Boolean = runs.nonEmpty && runs.head.value == value

  def canonical[T](runs: List[Run[T]]): Boolean =
    decreases(runs)
    runs match
      case Nil() => true
      case Cons(run, rest) => run.count > 0 && !startsWith(rest, run.value) && canonical(rest)

  def extend[T](value: T, runs: List[Run[T]]): List[Run[T]] =
    if startsWith(runs, value) then Run[T](value, runs.head.count + 1) :: runs.tail else Run[T](value, 1) :: runs

  def encode[T](list: List[T]): List[Run[T]] = {
    decreases(list)
    list match
      case Nil() => Nil[Run[T]]()
      case Cons(value, rest) => extend(value, encode(rest))
  }.ensuring(res => canonical(res) && res.size <= list.size)

  def repeat[T](value: T, count: BigInt, after: List[T]): List[T] =
    require(count >= 0)
    decreases(count)
    if count == 0 then after else value :: repeat(value, count - 1, after)

  def decode[T](runs: List[Run[T]]): List[T] =
    require(canonical(runs))
    decreases(runs)
    runs match
      case Nil() => Nil[T]()
      case Cons(run, rest) => repeat(run.value, run.count, decode(rest))

  def decodeAfterEncode[T](list: List[T]): Unit = {
    decreases(list)
    if list.nonEmpty then decodeAfterEncode(list.tail)
  }.ensuring(_ => decode(encode(list)) == list)

  def encodeOneRun[T](value: T, count: BigInt, after: List[T]): Unit = {
    require(count > 0 && !startsWith(encode(after), value))
    decreases(count)
    if count > 1 then encodeOneRun(value, count - 1, after)
  }.ensuring(_ => encode(repeat(value, count, after)) == Run[T](value, count) :: encode(after))

  def encodeAfterDecode[T](runs: List[Run[T]]): Unit = {
    require(canonical(runs))
    decreases(runs)
    runs match
      case Nil() => ()
      case Cons(run, rest) =>
        encodeAfterDecode(rest)
        encodeOneRun(run.value, run.count, decode(rest))
  }.ensuring(_ => encode(decode(runs)) == runs)
