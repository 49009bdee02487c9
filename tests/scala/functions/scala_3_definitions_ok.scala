// expect: valid
// scalac refuses: this syntax of givens is newer than Scala 3.4.
import stainless.lang._
import stainless.annotation._

object Units {
  opaque type Small <: Int = Int
  def two: Small = 2

  trait Show[T] {
    def size(x: T): BigInt
  }
  given Show[Int]:
    def size(x: Int) = 1
  given [T: Show as inner] => Show[Option[T]]:
    def size(x: Option[T]) = if x.isEmpty then 0 else inner.size(x.get) + 1
}

object Api {
  export Units.{Show, two as pair, given}
}

import Api.{*, given}

class checked extends scala.annotation.StaticAnnotation

@checked inline def sign(x: Int): Int = x match {
  case 0 => 0
  case _ => 1
}

@extern @main def start(args: String*): Unit = args.foreach(println)

def run(): Unit = assert(summon[Show[Option[Int]]].size(Some(pair)) == 2 && sign(pair - 2) == 0)
