//! Chooses a vector type at run time.

use fearless_simd::prelude::*;
use fearless_simd::{Fallback, Level};

use super::lanes::{Register, Width};
use super::row::Row;

/// Vector instructions that this CPU has.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(Cpu);

#[derive(Clone, Copy, Debug)]
enum Cpu {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    Portable(Fallback),
    /// Two AVX2 registers as one, so that the tests meet AVX-512's lane counts on more CPUs.
    #[cfg(all(target_arch = "x86_64", debug_assertions))]
    Doubled(fearless_simd::Avx2),
}

impl InstructionSet {
    /// All that this CPU has, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let sets = [
            #[cfg(target_arch = "x86_64")]
            Level::new().as_avx512().map(Cpu::Avx512),
            #[cfg(target_arch = "x86_64")]
            Level::new().as_avx2().map(Cpu::Avx2),
            #[cfg(target_arch = "aarch64")]
            Level::new().as_neon().map(Cpu::Neon),
            #[cfg(all(target_arch = "x86_64", debug_assertions))]
            Level::new().as_avx2().map(Cpu::Doubled),
            Some(Cpu::Portable(Fallback::new())),
        ];
        sets.into_iter().flatten().map(Self)
    }

    /// The set that `NIFSP_SIMD` names, or else the fastest.
    pub fn chosen() -> Result<Self, String> {
        let wanted = std::env::var("NIFSP_SIMD").unwrap_or_default();
        let fits = |set: &Self| wanted.is_empty() || wanted.eq_ignore_ascii_case(set.name());
        Self::available().find(fits).ok_or_else(|| {
            let names: Vec<_> = Self::available().map(Self::name).collect();
            format!("NIFSP_SIMD is {wanted:?}, but this CPU offers {}", names.join(", "))
        })
    }

    /// Runs `work` with the instructions enabled, for plain loops that the compiler vectorises.
    /// They reach only the code that is inlined into it.
    pub(crate) fn enable<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx512(cpu) => cpu.vectorize(work),
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx2(cpu) => cpu.vectorize(work),
            _ => work(),
        }
    }

    pub(crate) fn visit<W: OnCpu>(self, work: W) -> W::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx512(cpu) => work.run(cpu),
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx2(cpu) => work.run(cpu),
            #[cfg(target_arch = "aarch64")]
            Cpu::Neon(cpu) => work.run(cpu),
            Cpu::Portable(cpu) => work.run(cpu),
            #[cfg(all(target_arch = "x86_64", debug_assertions))]
            Cpu::Doubled(cpu) => work.run(cpu),
        }
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Cpu::Neon(_) => "neon",
            Cpu::Portable(_) => "scalar",
            #[cfg(all(target_arch = "x86_64", debug_assertions))]
            Cpu::Doubled(_) => "avx2x2",
        }
    }
}

/// Code that is written once for all instruction sets, with lanes of its own choosing.
pub(crate) trait OnCpu {
    type Output;
    fn run<S: Simd>(self, cpu: S) -> Self::Output;
}

/// Code that is written once for all registers.
pub(crate) trait Kernel {
    type Output;
    fn build<V: Register>(self, cpu: V::Cpu) -> Self::Output;
}

/// Builds `kernel` on the register that suits so many `lanes` of this `width`.
pub(crate) fn with_vector<K: Kernel>(
    set: InstructionSet,
    width: Width,
    lanes: usize,
    kernel: K,
) -> K::Output {
    match set.0 {
        #[cfg(target_arch = "x86_64")]
        Cpu::Avx512(cpu) => match Level::new().as_avx2() {
            // Half-empty registers would only lengthen every sum.
            Some(narrow) if lanes * width as usize <= 256 => on_cpu(narrow, width, kernel),
            _ => on_cpu(cpu, width, kernel),
        },
        #[cfg(target_arch = "x86_64")]
        Cpu::Avx2(cpu) => on_cpu(cpu, width, kernel),
        #[cfg(target_arch = "aarch64")]
        Cpu::Neon(cpu) => on_cpu(cpu, width, kernel),
        Cpu::Portable(cpu) => on_cpu(cpu, width, kernel),
        #[cfg(all(target_arch = "x86_64", debug_assertions))]
        Cpu::Doubled(cpu) => match width {
            Width::Bits16 => kernel.build::<Row<_, fearless_simd::i16x32<_>, 1>>(cpu),
            Width::Bits32 => kernel.build::<Row<_, fearless_simd::i32x16<_>, 1>>(cpu),
            Width::Bits64 => kernel.build::<Row<_, fearless_simd::i64x8<_>, 1>>(cpu),
        },
    }
}

fn on_cpu<S: Simd, K: Kernel>(cpu: S, width: Width, kernel: K) -> K::Output {
    match width {
        Width::Bits16 => kernel.build::<Row<S, S::i16s, 1>>(cpu),
        Width::Bits32 => kernel.build::<Row<S, S::i32s, 1>>(cpu),
        Width::Bits64 => kernel.build::<Row<S, S::i64s, 1>>(cpu),
    }
}
