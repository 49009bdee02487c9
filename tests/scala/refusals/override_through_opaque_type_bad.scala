// expect: rejected
object Units {
  opaque type Metres = Int
  trait Ruler { def mark(at: Metres): Int = 1 }
  trait Counter { def mark(at: Int): Int = 1 }
  class Tape extends Ruler with Counter { override def mark(at: Int): Int = 2 } // error: two overloads of `mark`
}
