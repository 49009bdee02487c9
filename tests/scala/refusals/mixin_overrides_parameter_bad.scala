// expect: rejected
trait Sized { def size: Int }
class Crate(val size: Int) extends Sized
trait Large extends Sized { override val size: Int = 9 }
trait Given(override val size: Int) extends Sized

class Big extends Crate(1) with Large // error: overriding a constructor parameter
class Chosen extends Crate(1) with Given(4) // error: overriding a constructor parameter
