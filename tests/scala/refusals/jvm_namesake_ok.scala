// expect: valid
// why: a JVM type is the same by its full path, by an import and by the only wildcard import.
import stainless.annotation._

object JvmNamesake {
  trait Base { def m(@extern d: java.util.Date): Int = 1 }
  object Named {
    import java.util.Date
    case class Child() extends Base { override def m(@extern d: Date): Int = 2 }
  }
  object Wildcard {
    import java.util._
    case class Child() extends Base { override def m(@extern d: Date): Int = 3 }
  }
  def named(@extern d: java.util.Date): Unit = { val base: Base = Named.Child(); assert(base.m(d) == 2) }
  def wildcard(@extern d: java.util.Date): Unit = { val base: Base = Wildcard.Child(); assert(base.m(d) == 3) }
}
