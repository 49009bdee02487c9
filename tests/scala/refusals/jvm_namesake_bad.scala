// expect: rejected
// why: JVM types of one name may be two types, so that the method overrides nothing.
import stainless.annotation._

object JvmNamesake {
  trait Base { def m(@extern d: java.util.Date): Int = 1 }
  trait Sql { def m(@extern d: java.sql.Date): Int } // error: may differ from its namesake
  case class Both() extends Base with Sql {
    override def m(@extern d: java.sql.Date): Int = 2
  }
  def claim(@extern d: java.util.Date): Unit = { val base: Base = Both(); assert(base.m(d) == 2) }
}
