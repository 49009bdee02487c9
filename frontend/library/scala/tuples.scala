package scala

import stainless.annotation._

object Tuple2 {
  def apply[@mutable A, @mutable B](first: A, second: B): (A, B) = (first, second)

  extension [@mutable A, @mutable B](pair: (A, B)) {
    def swap: (B, A) = (pair._2, pair._1)
  }
}
