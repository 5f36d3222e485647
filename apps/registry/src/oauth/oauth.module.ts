import { Module } from '@nestjs/common';
import { JwtVerifier } from './jwt-verifier.js';
import { ResourceMetadata } from './resource-metadata.js';

@Module({ providers: [JwtVerifier, ResourceMetadata], exports: [JwtVerifier, ResourceMetadata] })
export class OAuthModule {}
