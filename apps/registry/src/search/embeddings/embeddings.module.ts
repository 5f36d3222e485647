import { Module } from '@nestjs/common';
import { Embeddings } from './embeddings.js';

@Module({ providers: [Embeddings], exports: [Embeddings] })
export class EmbeddingsModule {}
