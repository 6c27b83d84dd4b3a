/**
 * What a command needs of a campaign: `geometry` does without materials, `materials` without
 * geometry, and `estimate` without a count of particles.
 */
export type Purpose = 'all' | 'geometry' | 'materials' | 'estimate';
