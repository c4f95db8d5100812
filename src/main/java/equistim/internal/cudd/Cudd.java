package equistim.internal.cudd;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;

/** The functions of CUDD 3 that we call, mapped directly. A pointer is a {@code long}. */
final class Cudd {
  static final int REORDER_SIFT = 4;
  static final int GROUP_FIXED = 4;
  static final long TIMES;
  static final long PLUS;

  static {
    NativeLibrary library = CuddLibrary.load();
    Native.register(Cudd.class, library);
    TIMES = Pointer.nativeValue(library.getFunction("Cudd_addTimes"));
    PLUS = Pointer.nativeValue(library.getFunction("Cudd_addPlus"));
    // The default handler ends the process.
    Cudd_InstallOutOfMemoryHandler(Pointer.nativeValue(library.getFunction("Cudd_OutOfMemSilent")));
  }

  private Cudd() {}

  static native long Cudd_InstallOutOfMemoryHandler(long handler);

  static native long Cudd_Init(int variables, int zddVariables, int slots, int cache, long memory);

  static native void Cudd_Quit(long dd);

  static native void Cudd_SetEpsilon(long dd, double epsilon);

  static native void Cudd_SetTimeLimit(long dd, long milliseconds);

  static native long Cudd_SetMaxMemory(long dd, long bytes);

  static native void Cudd_SetMaxCacheHard(long dd, int entries);

  static native void Cudd_SetLooseUpTo(long dd, int slots);

  static native void Cudd_SetMaxGrowth(long dd, double factor);

  static native int Cudd_CheckZeroRef(long dd);

  static native int Cudd_ReadNodeCount(long dd);

  static native int Cudd_ReadPerm(long dd, int variable);

  static native long Cudd_MakeTreeNode(long dd, int first, int size, int type);

  static native int Cudd_ReduceHeap(long dd, int method, int leastNodes);

  static native void Cudd_Ref(long node);

  static native void Cudd_RecursiveDeref(long dd, long node);

  static native int Cudd_DagSize(long node);

  static native int Cudd_NodeReadIndex(long node);

  static native long Cudd_T(long node);

  static native long Cudd_E(long node);

  static native double Cudd_V(long node);

  static native long Cudd_ReadOne(long dd);

  static native long Cudd_ReadZero(long dd);

  static native long Cudd_Support(long dd, long f);

  static native long Cudd_bddIthVar(long dd, int variable);

  static native long Cudd_IndicesToCube(long dd, int[] variables, int count);

  static native long Cudd_bddAnd(long dd, long f, long g);

  static native long Cudd_bddXnor(long dd, long f, long g);

  static native long Cudd_bddExistAbstract(long dd, long f, long cube);

  static native long Cudd_bddAndAbstract(long dd, long f, long g, long cube);

  static native long Cudd_bddConstrain(long dd, long f, long care);

  static native long Cudd_bddRestrict(long dd, long f, long care);

  static native long Cudd_bddPermute(long dd, long f, int[] permutation);

  static native long Cudd_bddVectorCompose(long dd, long f, long[] functions);

  static native int Cudd_bddLeq(long dd, long f, long g);

  static native long Cudd_BddToAdd(long dd, long f);

  static native long Cudd_addBddThreshold(long dd, long f, double least);

  static native long Cudd_addConst(long dd, double value);

  static native long Cudd_addApply(long dd, long operator, long f, long g);

  static native long Cudd_addIte(long dd, long f, long g, long h);

  static native long Cudd_addExistAbstract(long dd, long f, long cube);

  static native long Cudd_addMatrixMultiply(long dd, long f, long g, long[] variables, int count);

  static native long Cudd_addRestrict(long dd, long f, long care);

  static native long Cudd_addPermute(long dd, long f, int[] permutation);

  static native long Cudd_addFindMax(long dd, long f);
}
