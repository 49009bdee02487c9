// expect: rejected
// flags: --keep-going
case class Rate(n: Int)
object Rate { implicit val usual: Rate = Rate(1) }
def rate(implicit it: Rate): Int = it.n

object BrokenBody {
  implicit def special: Rate = missing // error: `missing` // aside: has an error
  def takesIt(): Unit = assert(rate == 1) // aside: depends on `BrokenBody.special`
  def passesAnother(): Unit = assert(rate(Rate(3)) == 1) // fails: body assertion
}

object BrokenType { // aside: may depend on `BrokenType.special`
  implicit def special: Raet = Rate(2) // error: `Raet` // aside: has an error
  def mayTakeIt(): Unit = assert(rate == 1)
}

object Importer {
  def before(): Unit = assert(rate == 2) // fails: body assertion
  import BrokenType._ // aside: may depend on `BrokenType`
  def after(): Unit = assert(rate == 1) // aside: may depend on `import BrokenType`
}

object Extensions {
  extension (x: Any) def twice: Int = 1
  object Nearer {
    extension (x: Itn) def twice: Int = 2 // error: `Itn` // aside: has an error
    def mayMeanIt(): Unit = assert(3.twice == 1) // aside: may depend on `Extensions.Nearer.twice`
  }
}

object Literals {
  trait Op { // aside: may depend on `Literals.Op.run`
    def run(x: Itn): Int // error: `Itn` // aside: has an error
  }
  extension (op: Op) def go: Int = 1 // aside: may depend on `Literals.Op`
  implicit class Rich(f: Int => Int) { def go: Int = 2 }
  def mayBeAnOp(): Unit = assert(((x: Int) => x).go == 2) // aside: may depend on `Literals.go`
}
