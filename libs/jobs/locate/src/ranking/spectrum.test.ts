import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Spectrum } from './spectrum';

it('counts the tests that ran any of some sites', () => {
  const tests = (minLength: number) =>
    fc.array(fc.record({ sites: fc.uniqueArray(fc.nat(6)) }), { minLength, maxLength: 70, size: 'max' });
  fc.assert(
    fc.property(tests(1), tests(0), fc.nat(), (failing, passing, pick) => {
      const ran = [...new Set(failing.flatMap(({ sites }) => sites))].filter((site) => (pick >> site) & 1);
      const among = (all) => all.filter(({ sites }) => sites.some((site) => ran.includes(site))).length;
      expect(new Spectrum(failing, passing).countsOf(ran)).toEqual({
        failing: among(failing),
        passing: among(passing),
      });
    }),
    { seed: 1 },
  );
});

it('gives Ochiai its usual value', () => {
  const spectrum = new Spectrum(Array(4).fill({ sites: [] }), []);
  expect(spectrum.ochiai({ failing: 3, passing: 6 })).toBe(0.5);
});
