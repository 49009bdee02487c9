// expect: valid
object Units {
  opaque type Metres = Int
  def zero: Metres = 0
  trait Ruler { def mark(at: Metres): Int = 1 }
  class Tape extends Ruler { override def mark(at: Metres): Int = 2 }
}

def marked(): Unit = assert((new Units.Tape: Units.Ruler).mark(Units.zero) == 2)
