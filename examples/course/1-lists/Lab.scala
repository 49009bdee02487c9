//> using scala "3.3.3"
import stainless.annotation.*
import stainless.lang.*

object Lab:
  enum Seq:
    case End
    case More(head: BigInt, tail: Seq)

    @extern override def toString: String = getClass.getSimpleName
  import Seq.*

  def length(s: Seq): BigInt = s match
    case End           => 0
    case More(_, rest) => 1 + length(rest)

  def append(s: Seq, t: Seq): Seq = s match
    case End           => t
    case More(x, rest) => More(x, append(rest, t))

  def reverse(s: Seq): Seq = s match
    case End           => End
    case More(x, rest) => append(reverse(rest), More(x, End))

  // Exercise 1. Do not use @induct.
  def appendLength(s: Seq, t: Seq): Unit = {
    ()
  }.ensuring(_ => length(append(s, t)) == length(s) + length(t))

  // Exercise 2. You may use exercise 1, proved or not.
  def reverseLength(s: Seq): Unit = {
  }.ensuring(_ => length(reverse(s)) == length(s))

  // Exercise 3.
  def appendEmpty(s: Seq): Boolean = {
    append(s, End) == s
  }.holds

  // Exercise 4.
  def larger(x: BigInt, y: BigInt): BigInt = {
    require(x >= 0)
    (??? : BigInt)
  }.ensuring(res => res >= x && res >= y)

@extern @main def show(): Unit = println(Lab.reverse(Lab.Seq.End))
